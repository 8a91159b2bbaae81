// A layer's share of a texel, before it is blurred. SOURCES holds this for the coarse layers; the fine ones take it
// from SURFACES as they go.

struct Source {
    vec4 light;     // Colour and alpha, times the coverage.
    float coverage;
    float behind;   // The share that lies behind the layer. The rest lies in front.
};

const Source NO_SOURCE = Source(vec4(0), 0, 0);

// Rungs are signed, as positions are. A surface between two rungs goes to both, with linear weights.
Source source_from(Surfaces surfaces, float rung) {
    vec2 coverage = vec2(surfaces.nearest.coverage, surfaces.farthest.coverage);
    vec2 past_rung = vec2(surfaces.nearest.position, surfaces.farthest.position) - rung;
    vec2 own = coverage * saturate(1 - abs(past_rung));
    return Source(surfaces.nearest.colour * own.x + surfaces.farthest.colour * own.y, own.x + own.y,
                  dot(coverage, saturate(past_rung)) + mix(0, surfaces.in_focus, rung < 0));
}

float signed_rung(int level, int side, int layer) {
    return float((u.levels[level].first_rung + layer) * (2 * side - 1));
}

// The coverage is stored as its root, which keeps a few pixels in a large texel precise.
Packet pack_source(Source source) {
    return Packet(source.light / max(source.coverage, 1e-20),
                  to_field(sqrt(source.coverage), 0, 11) | to_field(source.behind, 11, 11));
}

Source unpack_source(Packet packet) {
    float root = from_field(packet.tag, 0, 11);
    return Source(packet.colour * (root * root), root * root, from_field(packet.tag, 11, 11));
}

int source_slice(int side, int layer) {
    return side * COARSE_RUNGS + layer;
}
