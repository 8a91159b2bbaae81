// The signed radii of any four pixels, once the autofocus has moved.

layout(binding = FOCUS) uniform FocusBlock { float found_nearness; };

vec4 radii_at(vec4 depths, ivec4 x, ivec4 y) {
    float focus = mix(u.optics.focus_nearness, found_nearness, u.optics.autofocus != 0);
    x = clamp(x, 0, u.size.x - 1), y = clamp(y, 0, u.size.y - 1);
    return signed_radii(depths, focus * tilt_at(x, y)) * barrel_shrinkage(barrel_shift(vec2(x.x, y.x)));
}

vec4 load_radii_at(ivec4 x, ivec4 y) {
    vec4 depths;
    [[unroll]] for (int i = 0; i < 4; ++i)
        depths[i] = load_depth(ivec2(x[i], y[i]));
    return radii_at(depths, x, y);
}
