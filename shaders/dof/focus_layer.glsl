// The layer round the focus, at full resolution. Its radii are a pixel or two, where one 2-D pass takes fewer fetches
// than two 1-D passes, and every pixel spreads by its own.

struct FocusLayer {
    Quad light; // The caller's colour, times the coverage.
    vec4 coverage;
    vec4 openness;
};

// The quad's own pixels, with these weights. Where every pixel is sharp or in another layer, that is the whole layer.
FocusLayer own_pixels(ivec2 quad, Radii radii, vec4 weights) {
    vec4 coverage = weights * share_in_focus_layer(radii);
    mat4 pixels;
    [[unroll]] for (int i = 0; i < 4; ++i)
        pixels[i] = own_colour(load_usable_colour(corner_of(quad, i)), radii, radii.other_share[i]) * coverage[i];
    mat4 channels = transpose(pixels);
    return FocusLayer(Quad(channels[0], channels[1], channels[2], channels[3]), coverage, vec4(radii.other > 0));
}

// A source's tap at distance d is saturate(edge - d). This edge gives the taps the variance of a disc, r² / 4, from
// nothing upwards: neighbours weigh r² / 8 at first, and the two branches meet at r = 1.54.
float disc_edge(float radius) {
    float square = max(radius * radius - SHARP * SHARP, 0);
    return 1 + mix(square * (1 + square) / 8, radius - 0.54, radius > 1.54);
}

// The sum of those taps: counted ring by ring while there are few, and as the volume of the cone's frustum after that.
float disc_sum(float edge, vec2 stretch) {
    float rings = 1 + 4 * (saturate(edge - 1) + saturate(edge - sqrt(2.0)) + saturate(edge - 2) +
                           2 * saturate(edge - sqrt(5.0)) + saturate(edge - sqrt(8.0)));
    float frustum = PI * (edge * (edge - 1) + 1.0 / 3.0);
    // A narrowed disc has fewer taps, down to those of its middle line.
    return max(mix(rings, frustum, saturate(4 * (edge - 3))) / (stretch.x * stretch.y), 2 * edge - 1);
}

// From each of a quad's pixels to the one at `offset` from its first.
vec4 distances_to(ivec2 offset, vec2 stretch) {
    vec4 x = (vec4(offset.x) - vec4(0, 1, 0, 1)) * stretch.x;
    vec4 y = (vec4(offset.y) - vec4(0, 0, 1, 1)) * stretch.y;
    return sqrt(x * x + y * y);
}

// Which pixels of the quad at `offset` lie within `spread` of this one's; a bit for each.
uint pixels_in_range(ivec2 offset, int spread) {
    const uint LEFT = 5, RIGHT = 10, TOP = 3, BOTTOM = 12;
    bvec2 cut = greaterThan(2 * abs(offset), ivec2(spread));
    return mix(15u, mix(LEFT, RIGHT, offset.x < 0), cut.x) & mix(15u, mix(TOP, BOTTOM, offset.y < 0), cut.y);
}

// A source lies on a pixel's own surface while it is no farther than this share of the pixel's radius, and behind that
// surface from twice as far.
const float SAME_SURFACE = 0.25;

// A source spreads over a pixel by its own disc, unless it lies behind the pixel's surface. Then the lens sees it as
// far round that surface as the pixel's disc goes. Each pixel keeps what it has not traded, so an edge in front is a
// ramp.
FocusLayer scatter_focus_layer(ivec2 quad, int spread) {
    // Discs this small are drawn round, and then narrowed.
    float widest = max(u.aperture_scale.x, u.aperture_scale.y);
    vec2 stretch = widest / u.aperture_scale;
    float widest_edge = float(u.focus_reach + 1);
    vec4 own_radii = radii_of_keys(load_radius_keys(quad));
    vec4 own_edges, own_scales;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        own_edges[i] = min(disc_edge(abs(own_radii[i]) * widest), widest_edge);
        own_scales[i] = 1 / disc_sum(own_edges[i], stretch);
    }

    FocusLayer layer = FocusLayer(BLACK_QUAD, vec4(0), vec4(0));
    vec4 traded = vec4(0);
    vec4 behind = vec4(0);
    int reach = (spread + 1) / 2;
    ivec2 offset = ivec2(-reach);
    do {
        Radii sources = load_radii(quad + offset);
        uint pending = pixels_in_range(offset, spread);
        [[dont_unroll]] do {
            int index = findLSB(pending);
            ivec2 pixel = corner_of(quad + offset, index);
            Radii source = pixel_of(sources, index);
            float edge = min(disc_edge(abs(source.own.x) * widest), widest_edge);
            vec4 spreads = saturate(2 - (source.own - own_radii) / max(SAME_SURFACE * (abs(own_radii) - SHARP), 1e-6));
            vec4 distances = distances_to(corner_of(offset, index), stretch);
            vec4 taps = saturate(mix(own_edges, vec4(edge), spreads) - distances) * sign(distances) *
                        mix(own_scales, vec4(1 / disc_sum(edge, stretch)), spreads);
            // Off the viewport a pixel counts as in front, since it hides what is there.
            float inside = float(is_inside(pixel, u.size));
            vec4 covered = taps * (inside * share_in_focus_layer(source).x);
            traded += taps;
            behind += taps * (inside * share_far(source).x);
            layer.coverage += covered;
            add_colour(layer.light, own_colour(load_usable_colour(pixel), source, source.other_share.x), covered);
            pending &= pending - 1;
        } while (pending != 0);
        offset = offset.x < reach ? offset + ivec2(1, 0) : ivec2(-reach, offset.y + 1);
    } while (offset.y <= reach);

    Radii radii = load_radii(quad);
    vec4 kept = max(1 - traded, 1 / disc_sum(widest_edge, stretch));
    FocusLayer own = own_pixels(quad, radii, kept);
    add_quad(layer.light, own.light, vec4(1));
    layer.coverage += own.coverage;
    layer.openness = saturate((behind + kept * share_far(radii)) / max(traded + kept - layer.coverage, 1e-4));
    return layer;
}
