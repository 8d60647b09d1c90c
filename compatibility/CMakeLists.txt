add_subdirectory(release-1)
