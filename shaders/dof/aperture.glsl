// The shape of one light's disc, at the four pixels of a quad.

layout(binding = TAPS) uniform TapBlock { Taps taps; };
layout(binding = APERTURE) uniform ApertureBlock { ApertureTables tables; };
layout(binding = APERTURE_PICTURE) uniform textureBuffer picture_texels;

vec4 inverse_width_along(vec4 x, vec4 y, vec3 box) {
    return inversesqrt(max(x * x * box.x + y * y * box.y + 2 * x * y * box.z, 1e-20));
}

// The kernel's profile integrated from the centre to `distance`, which is signed.
float integrate_profile(float distance) {
    float place = min(abs(distance) / u.light_support, 1) * PROFILE_STEPS;
    int index = min(int(place), PROFILE_STEPS - 1);
    vec2 entry = taps.profile[index].xy;
    return sign(distance) * (entry.x + entry.y * (place - float(index)));
}

// The level at pixels that lie `distance` from the centre, where the outline lies at 1.
vec4 level_at(vec4 distance, vec4 inverse_width, bool profiled) {
    vec4 level = saturate((1 - distance) * inverse_width + 0.5);
    if (profiled)
        [[unroll]] for (int i = 0; i < 4; ++i) {
            float half_width = 0.5 / inverse_width[i];
            level[i] =
                max(integrate_profile(distance[i] + half_width) - integrate_profile(distance[i] - half_width), 0) *
                inverse_width[i];
        }
    return level;
}

// The share of a light's energy that falls on each pixel.
vec4 round_disc(View view, bool profiled) {
    vec4 distance = sqrt(view.x * view.x + view.y * view.y);
    return level_at(distance, distance * inverse_width_along(view.x, view.y, view.box), profiled) *
           share_for_level(view);
}

// ---- Other apertures ----

vec2 turned(vec2 v, vec2 turn) {
    return vec2(v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x);
}

// How far towards the blades' outline each pixel lies. That blends its distance from the centre with its distance along
// the normal of the nearest blade, which for a quad is one of three.
vec4 blade_distance(View view, out vec4 inverse_width) {
    float sector =
        round((atan(view.y.x + view.y.w, view.x.x + view.x.w + 1e-9) - u.shape.first_normal) / u.shape.blade_angle);
    float angle = u.shape.first_normal + sector * u.shape.blade_angle;
    vec2 normal = vec2(cos(angle), sin(angle)) * u.shape.straight_weight;
    vec2 next = turned(normal, u.shape.blade_turn);
    vec2 previous = turned(normal, u.shape.blade_turn * vec2(1, -1));
    vec4 along_normal = max(view.x * normal.x + view.y * normal.y,
                            max(view.x * next.x + view.y * next.y, view.x * previous.x + view.y * previous.y));
    vec4 square = view.x * view.x + view.y * view.y;
    vec4 radial = u.shape.round_weight * inversesqrt(square);
    inverse_width = inverse_width_along(normal.x + view.x * radial, normal.y + view.y * radial, view.box);
    return along_normal + square * radial;
}

vec3 load_picture_texel(int index) {
    count_fetch(false);
    return texelFetch(picture_texels, index).rgb;
}

// The aperture's picture, from the level whose texels are about as large as the pixels or the light. A column a
// primary.
mat3x4 picture_shares(View view, float enlargement) {
    const float WIDEST_TEXEL = 2; // Pixels. A wider one would reach past the tiles that list the light.
    float pixel = max(view.pixel_size.x, view.pixel_size.y);
    float texel = clamp(sqrt(view.box.x + view.box.y) / 2, pixel, WIDEST_TEXEL * pixel) / enlargement;
    PictureLevel level =
        tables.levels[clamp(int(round(2 * log2(texel / u.shape.finest_texel))), 0, PICTURE_LEVELS - 1)];
    float scale = level.texels_per_radius / enlargement;
    vec2 turn = u.shape.picture_turn * scale;
    mat4x3 shares;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        // The level's outermost texels are black.
        vec2 place =
            clamp(turned(vec2(view.x[i], view.y[i]), turn) + float(level.side - 1) / 2, 0, float(level.side) - 1.001);
        int index = level.first_texel + int(place.y) * level.side + int(place.x);
        vec2 along = fract(place);
        shares[i] =
            mix(mix(load_picture_texel(index), load_picture_texel(index + 1), along.x),
                mix(load_picture_texel(index + level.side), load_picture_texel(index + level.side + 1), along.x),
                along.y) *
            level.gains.rgb * (scale * scale * view.pixel_size.x * view.pixel_size.y);
    }
    return transpose(shares);
}

// The barrel is two circles round the aperture, `shift` to either side of it. This is how much each pixel sees through
// both.
vec4 through_barrel(View view, vec2 shift, float enlargement) {
    vec4 side = sign(view.x * shift.x + view.y * shift.y);
    float barrel = u.shape.barrel_radius * enlargement;
    vec4 x = view.x + side * shift.x * barrel;
    vec4 y = view.y + side * shift.y * barrel;
    vec4 distance = sqrt(x * x + y * y);
    // It closes in from outside the rim, which it would otherwise dim a second time.
    float clearance = 1 - saturate(dot(shift, shift) * 400);
    return saturate((barrel - distance) * distance * inverse_width_along(x, y, view.box) + 0.5 + 4 * clearance);
}

// For each primary, the share of the aperture that the barrel leaves open.
vec3 share_left_open(vec2 shift) {
    vec2 own = turned(shift, u.shape.picture_turn);
    vec2 place = vec2(min(length(own) / LARGEST_BARREL_SHIFT, 0.999) * (BARREL_SHIFTS - 1),
                      fract(atan(own.y, own.x + 1e-9) / PI + 1) * BARREL_ANGLES);
    ivec2 first = ivec2(place) % ivec2(BARREL_SHIFTS, BARREL_ANGLES);
    int next = (first.y + 1) % BARREL_ANGLES;
    return mix(mix(tables.open[first.y][first.x], tables.open[first.y][first.x + 1], fract(place.x)),
               mix(tables.open[next][first.x], tables.open[next][first.x + 1], fract(place.x)), fract(place.y)).rgb;
}

// The shares of a light's energy that fall on each pixel; a column for each primary.
mat3x4 shaped_disc(Light light, vec2 light_pixel, vec2 offset, int style) {
    // In front of the focus the shape is turned by half a turn.
    float side = sign(light.radius);
    vec2 shift = barrel_shift(light_pixel);
    View view = view_from(light, light.radius / barrel_shrinkage(shift), offset);
    view.x *= side, view.y *= side;
    vec4 inverse_width;
    vec4 distance = blade_distance(view, inverse_width);

    // Green focuses apart from red and blue, so its disc is larger on one side of the focus and smaller on the other.
    mat3x4 shares = mat3x4(0);
    vec3 primaries = u.shape.fringe == 0 ? vec3(1) : vec3(0, 1, 0);
    float fringe = u.shape.fringe * side;
    [[dont_unroll]] do {
        float enlargement = 1 + fringe;
        vec4 level = through_barrel(view, shift, enlargement);
        if (style == STYLE_PICTURE) {
            shares += matrixCompMult(picture_shares(view, enlargement), outerProduct(level, primaries));
        } else {
            level *= level_at(distance / enlargement, inverse_width * enlargement, style == STYLE_SHAPED_PROFILE);
            shares += outerProduct(level * share_for_level(view) / (enlargement * enlargement), primaries);
        }
        primaries = 1 - primaries;
        fringe = -fringe;
    } while (primaries.r > 0);
    return matrixCompMult(shares, outerProduct(vec4(1), 1 / share_left_open(shift)));
}
