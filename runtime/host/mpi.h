/* The processes of one launch. MPI is opened at run time and called through its binary interface,
 * Open MPI's or MPICH's, so neither swme nor a binary that it builds needs MPI until then. */
#ifndef SWME_HOST_MPI_H
#define SWME_HOST_MPI_H

#include <stdbool.h>
#include <stddef.h>

/* The count is 0 until the Lua module swme.mpi has joined the others. */
extern struct mpi_place { int rank, count; } mpi_place;

/* Sends to one rank while it receives from another. Either may be -1, for none. */
void mpi_shift(int to, const void *out, size_t out_bytes, int from, void *in, size_t in_bytes);
/* Replaces each value by its sum over the ranks, or its greatest. */
void mpi_combine(bool greatest, double *values, size_t count);

#endif
