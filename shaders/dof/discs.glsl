// Draws the discs of a screen tile's lights, each dimmed by what lies in front of it.

layout(binding = TAPS) uniform TapBlock { Taps taps; };
layout(binding = LIGHTS) uniform utexture2D lights_image;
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
const float OWN_DEPTH = 0.7;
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

// The kernel's profile integrated from the centre to `distance`, which is signed and in radii.
float integrate_profile(float distance) {
    float place = min(abs(distance) / u.light_support, 1) * PROFILE_STEPS;
    int index = min(int(place), PROFILE_STEPS - 1);
    vec2 entry = taps.profile[index].xy;
    return sign(distance) * (entry.x + entry.y * (place - float(index)));
}

// The share of a light's energy that falls on each pixel of the quad, whose first pixel lies at `offset` from it.
//
// Along the line from the light to a pixel, the disc is smoothed by a box with the variance of the light's own shape.
// So the discs of a tube's cells join up with no seam, and its rim stays crisp along its sides.
vec4 disc_shares(Light light, vec2 offset, bool profiled) {
    // All lengths are in radii, which makes the disc round whatever the squeeze.
    vec2 scale = 1 / (abs(light.radius) * u.aperture_scale);
    vec3 box = (vec3(RIM * RIM, RIM * RIM, 0) + 12 * light.covariance) * scale.xyx * scale.xyy;
    const float WIDEST_BOX = 2;
    box *= min(WIDEST_BOX * WIDEST_BOX / (box.x + box.y), 1);
    // The offset keeps a pixel at the very centre from having no direction.
    vec4 x = (offset.x + vec4(0, 1, 0, 1)) * scale.x + 1e-6;
    vec4 y = (offset.y + vec4(0, 0, 1, 1)) * scale.y;
    vec4 distance = sqrt(x * x + y * y);
    vec4 inverse_width = distance * inversesqrt(max(x * x * box.x + y * y * box.y + 2 * x * y * box.z, 1e-20));

    vec4 level = saturate((1 - distance) * inverse_width + 0.5);
    if (profiled)
        [[unroll]] for (int i = 0; i < 4; ++i) {
            float half_width = 0.5 / inverse_width[i];
            level[i] =
                max(integrate_profile(distance[i] + half_width) - integrate_profile(distance[i] - half_width), 0) *
                inverse_width[i];
        }
    // Smoothing along the radius adds the box's mean variance to the area, times the level at the centre.
    return level * (scale.x * scale.y / (PI * (u.light_area + u.light_centre * (box.x + box.y) / 24)));
}

// `focus_radius` is that of the quad's pixels in the focus layer. Returns which pixels any light fell on.
bvec4 add_discs(inout Quad sum, ivec2 tile, ivec2 quad, Occluders occluders, float focus_radius, bool profiled) {
    vec4 totals = max(vec4(1) * occluders.shares, 1e-9);
    vec4 means = occluders.means / totals;
    vec4 variances = max(occluders.squares / totals - means * means, 0);
    count_fetch(false);
    uvec2 range = texelFetch(ranges_image, tile, 0).xy;
    bvec4 lit = bvec4(false);
    do {
        ivec2 cell = unpack_place(light_lists[range.x]);
        count_fetch(true);
        Light light = unpack_light(texelFetch(lights_image, cell, 0));
        vec4 shares = disc_shares(light, vec2(2 * quad - cell * CELL) - light.centre, profiled);
        vec4 in_front = shares_in_front(ladder_position(vec4(light.radius)).x, means, variances);
        in_front[GROUP_FOCUS] = saturate(light.radius - focus_radius - 0.5);
        shares *= saturate(1 - occluders.shares * in_front);
        add_colour(sum, vec4(light.energy, 0), shares);
        lit = mix(lit, bvec4(true), greaterThan(shares, vec4(0)));
    } while (++range.x < range.y);
    return lit;
}
