// A packet is a colour and 22 bits of tag in two words. The three primaries have 12 bits each and share an exponent of
// 6 bits, so a packet is as precise as halves are, has twice their range, and has no denormal for a GPU to flush.
//
// PHASOR_FEATURE_FLOAT32 and PHASOR_FEATURE_ALPHA each add a part of two more words, in a further slice of the image.

struct Packet {
    vec4 colour;
    uint tag;
};

const int PACKET_PARTS = 1 + (FLOAT32 ? 1 : 0) + (ALPHA ? 1 : 0);

struct PacketWords {
    uvec2 main;
    uvec2 floats;
    uvec2 alpha;
};

const int MANTISSA_BITS = 12;
const uint MANTISSA = (1u << MANTISSA_BITS) - 1;
// A float's biased exponent, less this, is a packet's. Packets span 2^-40 to 2^24.
const uint EXPONENT_OFFSET = 127 - 40;

// The value of one step of the mantissa.
float step_for(uint exponent) {
    return uintBitsToFloat(exponent + EXPONENT_OFFSET - (MANTISSA_BITS - 1) << 23);
}

// The colour is zero or more.
PacketWords pack_packet(Packet packet) {
    uvec2 alpha = uvec2(floatBitsToUint(packet.colour.a), 0);
    if (FLOAT32)
        return PacketWords(uvec2(floatBitsToUint(packet.colour.r), packet.tag), floatBitsToUint(packet.colour.gb),
                           alpha);
    uint exponent =
        clamp(floatBitsToUint(largest(packet.colour.rgb)) >> 23 & 0xffu, EXPONENT_OFFSET, EXPONENT_OFFSET + 63) -
        EXPONENT_OFFSET;
    uvec3 steps = uvec3(ivec3(min(packet.colour.rgb / step_for(exponent) + 0.5, MANTISSA)));
    return PacketWords(
        uvec2(steps.r | steps.g << 12 | exponent << 24 | packet.tag >> 20 << 30, steps.b | packet.tag << 12), uvec2(0),
        alpha);
}

Packet unpack_packet(PacketWords words) {
    float alpha = ALPHA ? uintBitsToFloat(words.alpha.x) : 0;
    if (FLOAT32)
        return Packet(vec4(uintBitsToFloat(uvec3(words.main.x, words.floats)), alpha), words.main.y);
    vec3 steps = vec3(ivec3(uvec3(words.main.x, words.main.x >> 12, words.main.y) & MANTISSA));
    return Packet(vec4(steps * step_for(words.main.x >> 24 & 63u), alpha),
                  words.main.y >> 12 | words.main.x >> 30 << 20);
}

// Fields of a tag. `share` runs from 0 to 1.
uint to_field(float share, int first_bit, int bits) {
    return uint(int(saturate(share) * float((1 << bits) - 1) + 0.5)) << first_bit;
}

float from_field(uint tag, int first_bit, int bits) {
    return float(int(tag >> first_bit) & (1 << bits) - 1) * (1 / float((1 << bits) - 1));
}

// A packet for light that is multiplied by its coverage. The tag starts with `bits` of that coverage's root, which
// keeps a faint one precise. Dividing by the true coverage keeps a flat colour flat. But a sheet's light may have next
// to no coverage, and keeps its energy only if it is divided by the stored one.
Packet pack_covered(vec4 light, float coverage, int bits) {
    uint root = to_field(sqrt(max(coverage, 0)), 0, bits);
    root = max(root, uint(u.planes > 1) & uint(largest(light.rgb) > 0));
    float stored = from_field(root, 0, bits);
    return Packet(light / max(mix(coverage, stored * stored, u.planes > 1), 1e-20), root);
}

ivec3 part_at(ivec2 texel, int slice, int part) {
    return ivec3(texel, slice * PACKET_PARTS + part);
}

Packet load_packet(utexture2DArray image, ivec2 texel, int slice) {
    PacketWords words = PacketWords(texelFetch(image, part_at(texel, slice, 0), 0).xy, uvec2(0), uvec2(0));
    count_fetch(false);
    if (FLOAT32)
        words.floats = texelFetch(image, part_at(texel, slice, 1), 0).xy;
    if (ALPHA)
        words.alpha = texelFetch(image, part_at(texel, slice, PACKET_PARTS - 1), 0).xy;
    return unpack_packet(words);
}

// A macro, since GLSL cannot pass an image with its format.
#define store_packet(image, texel, slice, packet)                                                                      \
    {                                                                                                                  \
        PacketWords words = pack_packet(packet);                                                                       \
        count_store(false);                                                                                            \
        imageStore(image, part_at(texel, slice, 0), words.main.xyxy);                                                  \
        if (FLOAT32)                                                                                                   \
            imageStore(image, part_at(texel, slice, 1), words.floats.xyxy);                                            \
        if (ALPHA)                                                                                                     \
            imageStore(image, part_at(texel, slice, PACKET_PARTS - 1), words.alpha.xyxy);                              \
    }
