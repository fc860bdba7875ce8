/* What a user may have meant by a word that is not known. */
#pragma once

/* Of `words`, which NULL ends, the one that is fewest slips away, in either case. NULL if none is near. */
const char *spelling_nearest(const char *typed, const char *const *words);
