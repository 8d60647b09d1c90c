/* Only the compile-time form: the library never aborts. */
#pragma once
#define static_assert _Static_assert
