// A layer's share of a texel, before it is blurred. SOURCES holds this for the coarse layers; the fine ones take it
// from SURFACES as they go.

struct Source {
    vec4 light;     // Colour and alpha, times the coverage.
    float coverage;
    float behind;   // The share that lies behind the layer. The rest lies in front.
};

const Source NO_SOURCE = Source(vec4(0), 0, 0);

// What the frame and the sheet hold in one quad.
struct Planes {
    Surfaces frame, sheet;
};

const bool HAS_SHEET = VARIANT >= WITH_SHEET;

Planes load_planes(ivec2 quad) {
    Surfaces frame = load_surfaces(quad, FRAME_PLANE);
    return Planes(frame, HAS_SHEET ? load_surfaces(quad, SHEET_PLANE) : frame);
}

// A surface between two rungs goes to both, with linear weights. Rungs are signed, as positions are.
Source add_surface(Source source, Surface surface, float coverage, float rung) {
    float own = coverage * saturate(1 - abs(surface.position - rung));
    return Source(source.light + surface.colour * own, source.coverage + own,
                  source.behind + coverage * saturate(surface.position - rung));
}

// What the sheet has behind the frame stands in for what the frame hides from the layer. What it has in front takes its
// share of the quad; but only from the layers near it, so that the rest see the frame whole.
Source add_sheet(Source source, Planes planes, float rung) {
    Surfaces frame = planes.frame;
    vec2 hiding = saturate(rung - vec2(frame.nearest.position, frame.farthest.position) - LEAST_PEELED_RUNGS);
    float hidden =
        dot(hiding, vec2(frame.nearest.coverage, frame.farthest.coverage)) + mix(0, frame.in_focus, rung > 0);
    Surface behind = planes.sheet.farthest;
    // It shows only in the hidden share, and may lie only there.
    source = add_surface(source, behind, min(behind.coverage, hidden), rung);

    Surface front = planes.sheet.nearest;
    float left = 1 - front.coverage * saturate(2 - (rung - front.position));
    return add_surface(Source(source.light * left, source.coverage * left, source.behind * left), front, front.coverage,
                       rung);
}

Source source_from(Planes planes, float rung) {
    Surfaces frame = planes.frame;
    Source source = Source(vec4(0), 0, mix(0, frame.in_focus, rung < 0));
    source = add_surface(source, frame.nearest, frame.nearest.coverage, rung);
    source = add_surface(source, frame.farthest, frame.farthest.coverage, rung);
    return HAS_SHEET ? add_sheet(source, planes, rung) : source;
}

float signed_rung(int level, int side, int layer) {
    return float((u.levels[level].first_rung + layer) * (2 * side - 1));
}

Packet pack_source(Source source) {
    Packet packet = pack_covered(source.light, source.coverage, 11);
    return Packet(packet.colour, packet.tag | to_field(source.behind, 11, 11));
}

Source unpack_source(Packet packet) {
    float root = from_field(packet.tag, 0, 11);
    return Source(packet.colour * (root * root), root * root, from_field(packet.tag, 11, 11));
}

// A slice of SOURCES is a side. A level's three layers take three quarters of it, and leave the first to the next
// level.
ivec2 source_page(int level, int layer) {
    return corner_of(ivec2(0), layer + 1) * u.levels[level].pitch;
}
