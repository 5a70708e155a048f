/* The limited rises from a cell's centre to its next face. */
#include "cell.h"

#include <math.h>

real ref_minmod(real a, real b) {
  if (a * b <= 0)
    return 0;
  return fabsl(a) < fabsl(b) ? a : b;
}

real ref_clip(real value, real bound) {
  return fmaxl(-fabsl(bound), fminl(value, fabsl(bound)));
}

/* Half the cell's length, over the distance to its neighbour's centre. */
static real reach(const ref_cells *mesh, size_t cell, int axis, int side) {
  if (mesh->box.directions == 2)
    return 0.5L;
  const real own = ref_cell_length(mesh, cell);
  return own / (own + ref_cell_length(mesh, ref_cell_beside(mesh, cell, axis, side)));
}

real ref_limited_rise(const ref_cells *mesh, size_t cell, int axis, real from_last, real to_next) {
  const real by_last = reach(mesh, cell, axis, REF_LAST) * from_last;
  const real by_next = reach(mesh, cell, axis, REF_NEXT) * to_next;
  return ref_clip((by_last + by_next) / 2, ref_minmod(from_last, to_next));
}

ref_water ref_water_beside(const ref_cells *mesh, const ref_water *all, size_t cell, int axis,
                           int side) {
  if (ref_cell_has_wall(mesh, cell, axis, side))
    return ref_mirrored(mesh, all[cell], ref_face_normal(mesh, cell, axis, side));
  return all[ref_cell_beside(mesh, cell, axis, side)];
}

static real steepest(real from_last, real to_next, real depth) {
  return fabsl(ref_minmod(from_last, to_next)) / 2 + depth / 4;
}

static real bed_rise(const ref_cells *mesh, size_t cell, int axis, real depth) {
  const ref_site *sites = mesh->box.sites;
  const real last = sites[ref_cell_beside(mesh, cell, axis, REF_LAST)].bed;
  const real next = sites[ref_cell_beside(mesh, cell, axis, REF_NEXT)].bed;
  const real a = sites[cell].bed - last, b = next - sites[cell].bed;
  return ref_clip(ref_limited_rise(mesh, cell, axis, a, b), steepest(a, b, depth));
}

ref_water ref_rises(const ref_cells *mesh, const ref_water *all, size_t cell, int axis) {
  const ref_water own = all[cell];
  const ref_water last = ref_water_beside(mesh, all, cell, axis, REF_LAST);
  const ref_water next = ref_water_beside(mesh, all, cell, axis, REF_NEXT);
  const real w_last = fminl(1, 2 * last.h / fmaxl(own.h, mesh->dry_depth));
  const real w_next = fminl(1, 2 * next.h / fmaxl(own.h, mesh->dry_depth));

  const real a = own.surface - last.surface, b = next.surface - own.surface;
  const real w_up = b < 0 ? w_last : w_next;
  const real over_lower_bed = b < 0 ? next.h - b : last.h + a;
  const real open = fminl(1, 2 * over_lower_bed / fmaxl(own.h, mesh->dry_depth));
  const real lesser_bed = ref_minmod(a - (own.h - last.h), b - (next.h - own.h));
  const real with_bed =
      fminl(2 * fabsl(ref_minmod(a, b)) - fabsl(lesser_bed), fabsl(lesser_bed)) / 2;
  const real surface = ref_clip(open * ref_limited_rise(mesh, cell, axis, a, b),
                                fmaxl(with_bed, w_up * steepest(a, b, own.h)));
  const real bed = bed_rise(mesh, cell, axis, own.h);
  ref_water rise = {.h = ref_clip(surface - bed, own.h)};
  rise.surface = ref_minmod(surface, bed + rise.h);

  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    for (int i = 0; i <= mesh->box.moments; i++) {
      const real c = own.c[p][i], c_last = last.c[p][i], c_next = next.c[p][i];
      rise.c[p][i] =
          p < mesh->box.directions
              ? ref_limited_rise(mesh, cell, axis, c - w_last * c_last, w_next * c_next - c)
              : ref_limited_rise(mesh, cell, axis, w_last * (c - c_last), w_next * (c_next - c));
    }
  }
  return rise;
}
