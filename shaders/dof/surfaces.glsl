// SURFACES: the frame at half size. Each texel keeps its quad's nearest and farthest defocused surface apart, so that
// every layer can take its own share of it. What the two do not cover is in focus, or off the viewport.
// The sheet has a plane of its own, whose two surfaces are what lies in front of the frame and what lies behind it.

struct Surface {
    vec4 colour;
    float coverage;
    float position; // On the ladder.
};

// A pixel's share is a whole number of these steps, so that a quad's coverage is stored exactly.
const float PIXEL_STEPS = 4 * SHARE_STEPS;
const float POSITION_STEPS = 64; // For each rung.
const int POSITION_ZERO = 2048;

Packet pack_surface(Surface surface) {
    uint position = uint(int(round(surface.position * POSITION_STEPS)) + POSITION_ZERO);
    return Packet(surface.colour, uint(int(surface.coverage * (4 * PIXEL_STEPS) + 0.5)) | position << 10);
}

Surface unpack_surface(Packet packet) {
    return Surface(packet.colour, float(int(packet.tag & 1023u)) / (4 * PIXEL_STEPS),
                   float(int(packet.tag >> 10) - POSITION_ZERO) / POSITION_STEPS);
}

#ifdef WRITES_SURFACES
layout(binding = SURFACES, rgba32ui) uniform restrict writeonly uimage2DArray surfaces_image;

void store_surfaces(ivec2 quad, int plane, Surface nearest, Surface farthest) {
    PacketWords a = pack_packet(pack_surface(nearest));
    PacketWords b = pack_packet(pack_surface(farthest));
    count_store(true);
    imageStore(surfaces_image, part_at(quad, plane, 0), uvec4(a.main, b.main));
    if (FLOAT32)
        imageStore(surfaces_image, part_at(quad, plane, 1), uvec4(a.floats, b.floats));
    if (ALPHA)
        imageStore(surfaces_image, part_at(quad, plane, PACKET_PARTS - 1), uvec4(a.alpha, b.alpha));
}
#else
layout(binding = SURFACES) uniform utexture2DArray surfaces_image;

struct Surfaces {
    Surface nearest;
    Surface farthest;
    float in_focus; // The share that neither covers.
};

// Off the viewport nothing covers a texel. Layers take that as lying in front of them, since it hides what is there.
Surfaces load_surfaces(ivec2 quad, int plane) {
    ivec2 texel = clamp(quad, ivec2(0), u.levels[FINE_LEVEL].size - 1);
    count_fetch(true);
    uvec4 main = texelFetch(surfaces_image, part_at(texel, plane, 0), 0);
    uvec4 floats = FLOAT32 ? texelFetch(surfaces_image, part_at(texel, plane, 1), 0) : uvec4(0);
    uvec4 alpha = ALPHA ? texelFetch(surfaces_image, part_at(texel, plane, PACKET_PARTS - 1), 0) : uvec4(0);
    Surface a = unpack_surface(unpack_packet(PacketWords(main.xy, floats.xy, alpha.xy)));
    Surface b = unpack_surface(unpack_packet(PacketWords(main.zw, floats.zw, alpha.zw)));
    float exists = float(texel == quad);
    ivec2 pixels = min(u.size - 2 * texel, 2);
    a.coverage *= exists;
    b.coverage *= exists;
    return Surfaces(a, b, exists * float(pixels.x * pixels.y) / 4 - a.coverage - b.coverage);
}
#endif
