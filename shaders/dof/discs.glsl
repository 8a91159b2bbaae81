// Draws the discs of a screen tile's lights, each dimmed by what lies in front of it.

layout(binding = LIGHTS) uniform utexture2DArray lights_image;
layout(binding = WASHES) uniform utexture2DArray washes_image;
layout(binding = LIGHT_RANGES) uniform utexture2D ranges_image;
layout(binding = LIGHT_LISTS) restrict readonly buffer LightLists {
    uint not_for_lights;
    uint entries_used;
    uint light_lists[];
};

// What a quad sees through the lens, in four groups: in front of the focus layer, that layer, the fine stack behind it
// with the guess, and the coarse stack.
struct Occluders {
    mat4 shares; // Of the lens. A column for each group, and a row for each pixel.
    // For each group, over the whole quad: its shares times its position on the ladder, and times the square of that.
    vec4 means, squares;
};

const int GROUP_NEAR = 0;
const int GROUP_FOCUS = 1;
const int GROUP_FINE = 2;
const int GROUP_COARSE = 3;

// Nothing within this many rungs in front of a light hides it, or a sloping surface would hide its own.
const float OWN_DEPTH = 0.8;
// In rungs squared. It makes a surface hide a light gradually as it moves forward.
const float LEAST_VARIANCE = 0.1;
// The bound below never quite reaches 1, and a bright light would shine through the rest.
const float LEAK = 0.03;

// The share of each group that lies in front of a light. This is Cantelli's bound, which is exact when a group is one
// occluder and the light's own surroundings.
vec4 shares_in_front(float position, vec4 means, vec4 variances) {
    vec4 gap = max(position - means - OWN_DEPTH, 0);
    vec4 shares = saturate((1 + LEAK) * gap * gap / (gap * gap + variances + LEAST_VARIANCE));
    // Whatever their spread, nearer groups hide all that is behind the focus.
    shares[GROUP_NEAR] = max(shares[GROUP_NEAR], saturate(position));
    return shares;
}

// The share of the lens through which each pixel sees a light. `focus_radius` is that of the quad's pixels in the focus
// layer.
vec4 share_seen(float radius, mat4 shares, vec4 means, vec4 variances, float focus_radius) {
    vec4 in_front = shares_in_front(ladder_position(vec4(radius)).x, means, variances);
    in_front[GROUP_FOCUS] = saturate(radius - focus_radius - 0.5);
    return saturate(1 - shares * in_front);
}

Wash load_wash(ivec2 tile, int index) {
    count_fetch(true);
    vec4 values = uintBitsToFloat(texelFetch(washes_image, ivec3(corner_of(tile, index), 0), 0));
    return Wash(values.rgb, values.a);
}

// Returns which pixels any light fell on.
bvec4 add_discs(inout Quad sum, ivec2 tile, ivec2 quad, Occluders occluders, float focus_radius, int style) {
    vec4 totals = max(vec4(1) * occluders.shares, 1e-9);
    vec4 means = occluders.means / totals;
    vec4 variances = max(occluders.squares / totals - means * means, 0);
    count_fetch(false);
    TileLights lights = unpack_tile_lights(texelFetch(ranges_image, tile, 0).xy);
    bvec4 lit = bvec4(false);
    if (style == STYLE_CLEAN && lights.washes > 0)
        do {
            Wash wash = load_wash(tile, --lights.washes);
            vec4 seen = share_seen(wash.radius, occluders.shares, means, variances, focus_radius);
            add_colour(sum, vec4(wash.level, 0), seen);
            lit = mix(lit, bvec4(true), greaterThan(seen, vec4(0)));
        } while (lights.washes > 0);
    uint entry = lights.first;
    if (lights.count > 0)
        do {
            ivec3 cell = unpack_entry(light_lists[entry]);
            count_fetch(true);
            Light light = unpack_light(texelFetch(lights_image, cell, 0));
            vec2 offset = vec2(2 * quad - cell.xy * CELL) - light.centre;
            mat3x4 shares =
                style >= STYLE_SHAPED
                    ? shaped_disc(light, vec2(cell.xy * CELL) + light.centre, offset, style)
                    : outerProduct(round_disc(view_from(light, light.radius, offset), style == STYLE_PROFILE), vec3(1));
            vec4 seen = share_seen(light.radius, occluders.shares, means, variances, focus_radius);
            add_quad(sum,
                     Quad(shares[0] * light.energy.r, shares[1] * light.energy.g, shares[2] * light.energy.b, vec4(0)),
                     seen);
            lit = mix(lit, bvec4(true), greaterThan(max(shares[0], shares[1]) * seen, vec4(0)));
        } while (++entry < lights.first + lights.count);
    return lit;
}
