/* A traced function as a list of instructions, which needs no compiler to run. */
#ifndef SWME_CASE_TAPE_H
#define SWME_CASE_TAPE_H

#include "swme.h"

/* Its context is the memory of a tape from the Lua module swme.tape. */
swme_manufactured swme_tape_evaluate;

#endif
