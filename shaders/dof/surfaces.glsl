// SURFACES: the frame at half size. Each texel keeps its quad's nearest and farthest defocused surface apart, so that
// every layer can take its own share of it. What the two do not cover is in focus, or off the viewport.
// The sheet has a plane of its own, whose two surfaces are what lies in front of the frame and what lies behind it.

struct Surface {
    vec4 colour;
    float coverage;
    float position; // On the ladder.
};

const Surface NO_SURFACE = Surface(vec4(0), 0, 0);

// A pixel, or one part of a mixed one.
struct Part {
    vec4 colour;
    float coverage;
    float radius;
    float position; // On the ladder.
};

// A pixel's share is a whole number of these steps, so that a quad's coverage is stored exactly.
const float PIXEL_STEPS = 4 * SHARE_STEPS;
const float POSITION_STEPS = 48; // For each rung.
const int POSITION_ZERO = 1024;
const int COVERAGE_BITS = 10;
// In the tag of a quad's nearest surface. Most quads have no other, and so leave the next slice alone.
const uint HAS_FARTHEST = 1u << 21;

Packet pack_surface(Surface surface, uint flags) {
    uint position = uint(int(round(surface.position * POSITION_STEPS)) + POSITION_ZERO);
    return Packet(surface.colour,
                  uint(int(surface.coverage * (4 * PIXEL_STEPS) + 0.5)) | position << COVERAGE_BITS | flags);
}

Surface unpack_surface(Packet packet) {
    return Surface(packet.colour, float(int(packet.tag) & (1 << COVERAGE_BITS) - 1) * (1 / (4 * PIXEL_STEPS)),
                   float(int((packet.tag & ~HAS_FARTHEST) >> COVERAGE_BITS) - POSITION_ZERO) / POSITION_STEPS);
}

#ifdef WRITES_SURFACES
layout(binding = SURFACES, rg32ui) uniform restrict writeonly uimage2DArray surfaces_image;

void store_surfaces(ivec2 quad, int plane, Surface nearest, Surface farthest) {
    bool has_farthest = farthest.coverage > 0;
    store_packet(surfaces_image, quad, 2 * plane, pack_surface(nearest, has_farthest ? HAS_FARTHEST : 0));
    if (has_farthest)
        store_packet(surfaces_image, quad, 2 * plane + 1, pack_surface(farthest, 0));
}
#else
layout(binding = SURFACES) uniform utexture2DArray surfaces_image;

struct Surfaces {
    Surface nearest;
    Surface farthest;
    float in_focus; // The share that neither covers.
};

// The share of a quad that lies in the viewport. Layers take the rest as lying in front of them, since it hides what is
// there.
float share_inside(ivec2 quad) {
    ivec2 pixels = clamp(u.size - 2 * quad, 0, 2);
    return float(pixels.x * pixels.y) / 4 * float(min(quad.x, quad.y) >= 0);
}

// Rank 0 is the nearest surface, and rank 1 the farthest, which only a quad that `has_farthest` holds.
Surface load_surface(ivec2 quad, int plane, int rank, out bool has_farthest) {
    ivec2 texel = clamp(quad, ivec2(0), u.levels[FINE_LEVEL].size - 1);
    Packet packet = load_packet(surfaces_image, texel, 2 * plane + rank);
    has_farthest = (packet.tag & HAS_FARTHEST) != 0;
    Surface surface = unpack_surface(packet);
    surface.coverage *= float(texel == quad);
    return surface;
}

Surfaces load_surfaces(ivec2 quad, int plane) {
    bool has_farthest;
    Surface nearest = load_surface(quad, plane, 0, has_farthest);
    Surface farthest = NO_SURFACE;
    if (has_farthest)
        farthest = load_surface(quad, plane, 1, has_farthest);
    return Surfaces(nearest, farthest, share_inside(quad) - nearest.coverage - farthest.coverage);
}
#endif
