// From the caller's depth to the signed circle of confusion.

layout(binding = BINDING_DEPTH) uniform texture2D depth_image;

float load_depth(ivec2 pixel) {
    count(uvec4(1, 0, 0, 0));
    return texelFetch(depth_image, u.viewport.xy + clamp(pixel, ivec2(0), u.viewport.zw - 1), 0).r;
}

// 1 / distance. Zero for the sky, and for anything that is not a distance.
vec4 nearness_of(vec4 depth) {
    vec4 m = u.depth_mapping;
    vec4 nearness = positive_or_zero((m.x * depth + m.y) / (m.z * depth + m.w));
    return mix(min(nearness, 1e20), vec4(0), equal(depth, vec4(u.lens.z)));
}

// What tilt-shift multiplies the focus's nearness by.
float tilt_at(vec2 pixel) {
    return 1 + dot(u.points.xy, 2 * (pixel + 0.5) / vec2(u.viewport.zw) - 1);
}

vec4 signed_radii(vec4 depth, vec4 focus_nearness) {
    vec4 nearness = nearness_of(depth);
    vec4 radii = u.lens.y * (focus_nearness - nearness);
    if (u.modes.x == 1) {
        vec4 away = 1 / max(nearness, 1e-20);
        vec4 near = saturate((u.artist.x - away) * u.artist.z);
        vec4 far = saturate((away - u.artist.y) * u.artist.w);
        radii = far * u.sides.w - near * u.sides.z;
    } else if (u.modes.x == 2) {
        radii = finite_or_zero(depth);
    }
    radii = clamp(radii, -1e9, 1e9);
    return clamp(min(radii, 0) * u.sides.x + max(radii, 0) * u.sides.y, -u.sides.z, u.sides.w);
}
