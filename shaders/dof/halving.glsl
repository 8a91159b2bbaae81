// Reduces a cell's pixels to surfaces and to the backdrop. VARIANT is the level of the backdrop.

layout(binding = BACKDROP, rg32ui) uniform restrict writeonly uimage2DArray backdrop_image;

// The two surfaces that a quad's defocused parts go to. Their colours are sums, until the quad is stored.
struct Pair {
    Surface nearest, farthest;
};

Pair start_pair(vec4 positions, vec4 coverage, float other_position, bool mixed) {
    bvec4 counts = bvec4(positions * coverage);
    float nearest = min(smallest(mix(vec4(MAX_RUNGS), positions, counts)), mix(MAX_RUNGS, other_position, mixed));
    float farthest = max(largest(mix(vec4(-MAX_RUNGS), positions, counts)), mix(-MAX_RUNGS, other_position, mixed));
    return Pair(Surface(vec4(0), 0, nearest), Surface(vec4(0), 0, farthest));
}

// A part that lies between the two is shared between them, which keeps its mean radius.
void add_to_pair(inout Pair pair, Part part) {
    float defocused = part.coverage * abs(sign(part.position));
    float along = (part.position - pair.nearest.position) / max(pair.farthest.position - pair.nearest.position, 1e-9);
    float far = round(defocused * saturate(along) * PIXEL_STEPS) / PIXEL_STEPS;
    float near = max(defocused - far, 0);
    pair.nearest.colour += near * part.colour;
    pair.nearest.coverage += near;
    pair.farthest.colour += far * part.colour;
    pair.farthest.coverage += far;
}

Surface mean_of(Surface sums) {
    return Surface(max(sums.colour, 0) / max(sums.coverage, 1e-9), sums.coverage / 4, sums.position);
}

// Surfaces this many rungs apart are stored as one, as on any gentle slope. Not so next to the focus layer, where a
// position also says how much of the light that layer keeps.
const float SAME_POSITION = 0.125;

Pair joined_if_alike(Pair pair) {
    Surface a = pair.nearest, b = pair.farthest;
    float alike = float(b.position - a.position <= SAME_POSITION) * step(1, min(abs(a.position), abs(b.position)));
    float coverage = a.coverage + b.coverage * alike;
    float position = mix(a.position, b.position, b.coverage * alike / max(coverage, 1e-9));
    return Pair(Surface(a.colour + b.colour * alike, coverage, position),
                Surface(b.colour, b.coverage * (1 - alike), b.position));
}

// Sums for the backdrop.
struct Behind {
    vec4 colour;
    float colour_weight;
    float radius;
    float weight;
    float heaviest; // The largest weight of a whole pixel.
    float occluder;
};

const Behind NOTHING_BEHIND = Behind(vec4(0), 0, 0, 0, 0, 0);

// A pixel's weight falls steeply with its radius in front of the focus, and gently with its radius behind. So the
// backdrop is what lies behind the foreground, and of that the nearest.
void add_to_backdrop(inout Behind behind, Part part) {
    // No surface behind the focus may count for less than a foreground does.
    float near = max(-part.radius, 1);
    float weight =
        part.coverage / (near * near * near * near * mix(max(part.radius, 1), MAX_RADIUS, saturate(-part.position)));
    float plain = weight * unless_highlight(part.colour.rgb);
    behind = Behind(behind.colour + plain * part.colour, behind.colour_weight + plain,
                    behind.radius + weight * part.radius, behind.weight + weight, max(behind.heaviest, weight),
                    max(behind.occluder, -part.radius * ceil(part.coverage)));
}

Backdrop to_backdrop(Behind behind) {
    return Backdrop(behind.colour / max(behind.colour_weight, 1e-30), behind.radius / max(behind.weight, 1e-30),
                    behind.occluder, behind.weight / max(behind.heaviest * float(1 << 2 * VARIANT), 1e-30));
}

// Called for each of a cell's quads in turn.
void store_quad(ivec2 quad, Pair pair, inout Behind behind) {
    pair = joined_if_alike(pair);
    store_surfaces(quad, FRAME_PLANE, mean_of(pair.nearest), mean_of(pair.farthest));
    if (VARIANT == FINE_LEVEL) {
        store_packet(backdrop_image, quad, 0, pack_backdrop(to_backdrop(behind)));
        behind = NOTHING_BEHIND;
    }
}

void store_cell(ivec2 cell, Behind behind) {
    if (VARIANT == CELL_LEVEL)
        store_packet(backdrop_image, cell, 0, pack_backdrop(to_backdrop(behind)));
}
