// Summing pixels or finer texels into a source cell.

struct Source {
    vec4 colour;   // With coverage.
    vec3 extra;    // Alpha, share in front, share behind.
    vec2 weighted; // Radius or column times its weight, and that weight.
};

const Source NO_SOURCE = Source(vec4(0), vec3(0), vec2(0));

// A texel has one radius. Its brightest pixels set it, since theirs are the discs that show.
float radius_weight(vec3 colour, float coverage) {
    return brightness(colour) + 1e-5 * coverage;
}

void store_source(ivec4 page, ivec2 texel, Source source, float column) {
    store_cell(page, texel, source.colour,
               vec4(source.extra.x, clamp(column, 0.0, float(TABLE_RADII - 1)), source.extra.yz));
}

float mean_radius(Source source) {
    return source.weighted.x / max(source.weighted.y, 1e-30);
}
