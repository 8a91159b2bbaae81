// The signed radii of any four pixels, once the autofocus has moved.

layout(binding = FOCUS) uniform FocusBlock { float found_nearness; };

vec4 radii_at(vec4 depths, ivec4 x, ivec4 y) {
    float focus = mix(u.optics.focus_nearness, found_nearness, u.optics.autofocus != 0);
    x = clamp(x, 0, u.size.x - 1), y = clamp(y, 0, u.size.y - 1);
    return signed_radii(depths, focus * tilt_at(x, y)) * barrel_shrinkage(barrel_shift(vec2(x.x, y.x)));
}

vec4 load_radii_at(ivec4 x, ivec4 y, int which_sample) {
    vec4 depths;
    [[unroll]] for (int i = 0; i < 4; ++i)
        depths[i] = load_depth(ivec2(x[i], y[i]), which_sample);
    return radii_at(depths, x, y);
}

vec4 load_radii_at(ivec4 x, ivec4 y) {
    return load_radii_at(x, y, 0);
}

// Each pixel has the radius of its nearest sample, so that nothing thin is lost.
vec4 load_quad_radii(ivec2 quad) {
    ivec4 x = 2 * quad.x + ivec4(0, 1, 0, 1), y = 2 * quad.y + ivec4(0, 0, 1, 1);
    vec4 radii = load_radii_at(x, y);
    if (DEPTH_SAMPLES > 1)
        for (int i = 1; i < DEPTH_SAMPLES; ++i)
            radii = min(radii, load_radii_at(x, y, i));
    return radii;
}
