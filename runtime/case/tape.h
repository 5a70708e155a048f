/* A tape: a traced function of x and t as a list of operations, run without Lua or a compiler. */
#ifndef SWME_CASE_TAPE_H
#define SWME_CASE_TAPE_H

#include "swme.h"

/* The context is the userdata that swme.tape.new returned, which is only read. */
swme_manufactured swme_tape_evaluate;

#endif
