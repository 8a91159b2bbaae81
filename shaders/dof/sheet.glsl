// The caller's second sheet: premultiplied colour with a depth of its own, at any resolution.

layout(binding = SHEET_COLOUR) uniform texture2D sheet_colour_image;
layout(binding = SHEET_DEPTH) uniform texture2D sheet_depth_image;

struct SheetPixel {
    vec4 colour;
    float radius;
    float frame_radius; // Of the frame's pixel there.
    bool in_front;      // Of that pixel.
};

vec4 load_sheet_texel(ivec2 texel) {
    count_fetch(false);
    vec4 colour =
        positive_or_zero(texelFetch(sheet_colour_image, u.sheet_origin + clamp(texel, ivec2(0), u.sheet_size - 1), 0));
    return vec4(colour.rgb, min(colour.a, 1));
}

// Where a pixel's centre lies among the sheet's texels, whose centres are whole numbers.
vec2 place_on_sheet(ivec2 pixel) {
    return u.sheet_size == u.size ? vec2(pixel) : (vec2(pixel) + 0.5) * vec2(u.sheet_size) / vec2(u.size) - 0.5;
}

// Colour is interpolated. Depth never is: it comes from the texel that adds the most.
SheetPixel load_sheet(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), u.size - 1);
    vec2 place = place_on_sheet(pixel);
    vec4 colour = vec4(0);
    ivec2 heaviest = ivec2(0);
    float most = -1;
    int i = 0;
    [[dont_unroll]] do {
        ivec2 texel = ivec2(floor(place)) + corner_of(ivec2(0), i);
        vec2 tent = 1 - abs(place - vec2(texel));
        vec4 share = load_sheet_texel(texel) * (tent.x * tent.y);
        colour += share;
        heaviest = mix(heaviest, texel, bvec2(sum_of(share) > most));
        most = max(most, sum_of(share));
    } while (++i < (u.sheet_size == u.size ? 1 : 4));

    count_fetch(false);
    float depth = texelFetch(sheet_depth_image, u.sheet_origin + clamp(heaviest, ivec2(0), u.sheet_size - 1), 0).r;
    vec4 depths = vec2(depth, load_depth(pixel)).xyxy;
    vec2 radii = radii_at(depths, pixel.xxxx, pixel.yyyy).xy;
    // Radii are capped, and are all zero through a pinhole, so they cannot tell the order. Two skies are no sheet.
    vec2 nearness = nearness_of(depths).xy;
    bool in_front =
        mix(nearness.x >= max(nearness.y, 1 / FARTHEST), radii.x <= radii.y, u.optics.mode == MODE_RADIUS_IMAGE);
    return SheetPixel(colour, radii.x, radii.y, in_front);
}

bool is_present(SheetPixel pixel) {
    return sum_of(pixel.colour) > 0;
}
