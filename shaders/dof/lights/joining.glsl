// Decides which squares of cells share one disc: those that an evenly bright shape fills. A work group has a block.
#ifndef PHASOR_JOINING_GLSL
#define PHASOR_JOINING_GLSL
#include "../data/lights.glsl"

const int MOST_JOINED = 4; // Cells on a side.
// The radius is at least this many times the square's side. The discs of a large shape then ripple by about 1 %.
const float LEAST_JOINED_SIZE = 2.5;
// The dimmest cell's mean is at least this share of the brightest pixel,
const float EVENNESS = 0.6;
// and the radii differ by at most this share.
const float JOINED_RADIUS_TOLERANCE = 0.04;
// A disc has no corners, so the largest square may not lie in the shape's corner. There, what surrounds it would have
// less than this share of its brightness.
const float LEAST_SURROUNDED = 0.4;

// Brightnesses of a cell.
struct Body {
    float mean, peak, surroundings;
};

// The least and the most over a square of cells.
struct Extremes {
    float dimmest, brightest, surroundings;
    float least_rank, highest_rank;
    int least_radius, largest_radius;
};

shared Body bodies[GROUP][GROUP];
shared float ranks[GROUP][GROUP];
shared int radii[GROUP][GROUP];

Extremes find_extremes(ivec2 first, int side) {
    Extremes found = Extremes(1e30, 0, 1e30, RANKS, 0, 0x7fff, -0x7fff);
    for (int y = first.y; y < first.y + side; ++y)
        for (int x = first.x; x < first.x + side; ++x)
            found = Extremes(min(found.dimmest, bodies[y][x].mean), max(found.brightest, bodies[y][x].peak),
                             min(found.surroundings, bodies[y][x].surroundings), min(found.least_rank, ranks[y][x]),
                             max(found.highest_rank, ranks[y][x]), min(found.least_radius, radii[y][x]),
                             max(found.largest_radius, radii[y][x]));
    return found;
}

// Every cell of a square finds the same extremes, and so comes to the same decision.
bool may_join(Extremes square, int side) {
    float radius = float(min(abs(square.least_radius), abs(square.largest_radius)));
    float short_axis = radius * RADIUS_STEP * min(u.aperture_scale.x, u.aperture_scale.y);
    return square.least_rank >= FADING_RANKS && square.dimmest >= EVENNESS * square.brightest &&
           float(square.largest_radius - square.least_radius) <= JOINED_RADIUS_TOLERANCE * radius &&
           short_axis >= LEAST_JOINED_SIZE * float(side * CELL) &&
           (side < MOST_JOINED || square.surroundings >= LEAST_SURROUNDED * square.brightest);
}

// Every invocation of the work group calls this.
Candidate join_with_neighbours(Candidate own, Body body) {
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    bodies[local.y][local.x] = body;
    ranks[local.y][local.x] = own.rank;
    radii[local.y][local.x] = own.radius;
    barrier();
    // A square that may be joined is made of smaller ones that may.
    for (int side = 2; side <= MOST_JOINED && own.rank >= FADING_RANKS; side *= 2) {
        Extremes square = find_extremes(local & -side, side);
        if (!may_join(square, side))
            break;
        own = Candidate(own.threshold, (square.least_radius + square.largest_radius) / 2, square.highest_rank, side,
                        own.going_on);
    }
    return own;
}

#endif
