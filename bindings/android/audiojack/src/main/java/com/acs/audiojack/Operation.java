package com.acs.audiojack;

/** The work of one blocking call. It runs when its turn in the queue comes. */
interface Operation<T> {
    T run(Link link) throws ReaderException;
}
