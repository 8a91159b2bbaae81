// The shape of a light's disc: round, or through blades, a picture, cat's eye and a fringe.
//
// Along the line from the light to a pixel, the disc is smoothed by a box with the variance of the light's own shape.
// So the discs of a tube's cells join up with no seam, and its rim stays crisp along its sides.
#ifndef PHASOR_APERTURE_GLSL
#define PHASOR_APERTURE_GLSL
#include "../data/ladder.glsl"
#include "../data/lights.glsl"
#include "../inputs/depth.glsl"
#include "character.glsl"
#include "variant.glsl"

layout(binding = APERTURE) uniform ApertureBlock { ApertureTables tables; };
layout(binding = APERTURE_PICTURE) restrict readonly buffer PictureBlock { uint picture_texels[]; };

const bool HAS_PROFILE = STYLE == STYLE_PROFILE || STYLE == STYLE_SHAPED_PROFILE, IS_SHAPED = STYLE >= STYLE_SHAPED;
const int MISSES_TILE = -1, OWN_OUTLINE = 1, BARREL_OUTLINE = 2;

// A light, made ready to be drawn. Lengths are in its radii, which makes it round whatever the squeeze.
struct Bokeh {
    vec2 centre;    // In pixels, from the tile's first.
    vec2 pixel;     // The size of one. It is negative in front of the focus, where the shape is turned by half a turn.
    vec2 shear;     // What a step down adds to x, and a step across to y. Only swirl makes any.
    vec3 box;       // The square of the box's width on a line (x, y) is dot(box, (x², y², x y)).
    float position; // On the ladder.
    vec3 colour;    // What the disc adds where it is flat, in the caller's units.
    float radius;   // In pixels, and negative in front of the focus.
    float bias;     // Of its light towards the rim, by spherical aberration; see character.glsl.
    vec2 barrel;    // Its shift, for cat's eye.
    int outlines;   // Those that cross the tile.
    vec4 weights;   // Of its four pixels, if it is drawn as those. The centre is then the first's.
};

// An offset on the screen, in a light's radii.
vec2 in_radii(Bokeh bokeh, vec2 offset) {
    return offset * bokeh.pixel + offset.yx * bokeh.shear;
}

vec2 turned(vec2 v, vec2 turn) {
    return vec2(v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x);
}

vec3 light_through(uint angle, uint shift, float bias) {
    return (tables.openings[angle][shift].share + bias * tables.openings[angle][shift].rimness).rgb;
}

// For each primary, the share of the aperture's light that the barrel and a bias leave.
vec3 share_left_open(vec2 shift, float bias) {
    vec2 own = turned(shift, u.shape.picture_turn);
    vec2 place = vec2(min(length(own) / LARGEST_BARREL_SHIFT, 0.999) * (BARREL_SHIFTS - 1),
                      fract(atan(own.y, own.x + 1e-9) / PI + 1) * BARREL_ANGLES);
    uint x = uint(place.x), y = uint(place.y) % BARREL_ANGLES, next = (y + 1) % BARREL_ANGLES;
    return mix(mix(light_through(y, x, bias), light_through(y, x + 1, bias), fract(place.x)),
               mix(light_through(next, x, bias), light_through(next, x + 1, bias), fract(place.x)), fract(place.y));
}

float inverse_width_along(vec2 line, vec3 box) {
    return inversesqrt(max(line.x * line.x * box.x + line.y * line.y * box.y + line.x * box.z * line.y, 1e-20));
}

// The kernel's profile integrated from the centre to `distance`, which is signed.
float integrate_profile(float distance) {
    float place = min(abs(distance) / u.light_support, 1) * PROFILE_STEPS;
    int index = min(int(place), PROFILE_STEPS - 1);
    vec2 entry = u.profile[index].xy;
    return sign(distance) * (entry.x + entry.y * (place - float(index)));
}

// The kernel's profile at `distance` from the centre, where the outline lies at 1.
float profile_at(float distance, float inverse_width) {
    float half_width = 0.5 / inverse_width;
    return max(integrate_profile(distance + half_width) - integrate_profile(distance - half_width), 0) * inverse_width;
}

// An outline near one point, where it is taken as straight.
struct Edge {
    float distance; // The point's, where the outline lies at 1.
    vec2 slope;     // Its change for each pixel.
    float inverse_width;
};

Edge edge_along(Bokeh bokeh, vec2 at, vec2 gradient) {
    return Edge(dot(at, gradient), gradient * bokeh.pixel + gradient.yx * bokeh.shear.yx,
                inverse_width_along(gradient, bokeh.box));
}

// With blades, a point's distance blends that from the centre with that along the normal of its blade.
Edge own_edge(Bokeh bokeh, vec2 at) {
    vec2 outwards = at * inversesqrt(dot(at, at) + 1e-12);
    if (!IS_SHAPED)
        return edge_along(bokeh, at, outwards);
    float sector = round((atan(at.y, at.x + 1e-9) - u.shape.first_normal) / u.shape.blade_angle);
    float angle = u.shape.first_normal + sector * u.shape.blade_angle;
    return edge_along(bokeh, at,
                      vec2(cos(angle), sin(angle)) * u.shape.straight_weight + outwards * u.shape.round_weight);
}

// The barrel is two circles round the aperture, shifted to either side of it. A point is seen through the farther.
Edge barrel_edge(Bokeh bokeh, vec2 at) {
    vec2 from_centre = at / u.shape.barrel_radius + (dot(at, bokeh.barrel) < 0 ? -bokeh.barrel : bokeh.barrel);
    vec2 outwards = from_centre * inversesqrt(dot(from_centre, from_centre) + 1e-12);
    // That circle's radius less its shift grows with the disc, as the distance from the centre does.
    return edge_along(bokeh, at, outwards / (u.shape.barrel_radius * (1 - abs(dot(outwards, bokeh.barrel)))));
}

vec4 distances_in_quad(Edge edge) {
    return edge.distance + vec4(-0.5, 0.5, -0.5, 0.5) * edge.slope.x + vec4(-0.5, -0.5, 0.5, 0.5) * edge.slope.y;
}

// Both outlines are convex, so one look from a tile's centre bounds them.
int outlines_in_tile(Bokeh bokeh) {
    const float HALF = float(TILE - 1) / 2;
    vec2 at = in_radii(bokeh, HALF - bokeh.centre), extent = HALF * (abs(bokeh.pixel) + abs(bokeh.shear));
    float rim = sqrt(bokeh.box.x + bokeh.box.y) / 2, span = length(extent) + rim;
    if (!IS_SHAPED)
        return int(HAS_PROFILE || length(abs(at) + extent) + rim >= 1);
    Edge own = own_edge(bokeh, at), barrel = barrel_edge(bokeh, at);
    vec2 distances = vec2(own.distance, barrel.distance * float(u.shape.barrel_slope.y > 0));
    vec2 steepest =
        vec2(u.shape.straight_weight + u.shape.round_weight, 1 / (u.shape.barrel_radius * (1 - length(bokeh.barrel))));
    vec2 least =
        distances - HALF * vec2(dot(abs(own.slope), vec2(1)), dot(abs(barrel.slope), vec2(1))) - rim * steepest;
    if (any(greaterThan(least,
                        vec2(STYLE == STYLE_PICTURE ? 1e9 : u.light_support, 1 + 4 * rim) * (1 + abs(u.shape.fringe)))))
        return MISSES_TILE;
    bvec2 crosses = greaterThan(distances + span * steepest, vec2(1 - abs(u.shape.fringe)));
    return OWN_OUTLINE * int(crosses.x || STYLE != STYLE_SHAPED) +
           BARREL_OUTLINE * int(crosses.y && u.shape.barrel_slope.y > 0);
}

// A light that lies within 2x2 pixels has moments that tell each one's share. For any other, these are zero.
vec4 weights_in_quad(Light light) {
    vec2 along = fract(light.centre);
    vec4 weights =
        vec2(1 - along.x, along.x).xyxy * vec2(1 - along.y, along.y).xxyy + light.covariance.z * vec4(1, -1, -1, 1);
    weights = max(weights, 0) / sum_of(max(weights, 0));
    return all(lessThan(light.covariance.xy - along * (1 - along), vec2(0.04))) ? weights : vec4(0);
}

// The disc of one pixel. Up to the first layer's radius, the focus layer keeps a share of the pixel, in a disc that has
// stopped growing. The light then has a hollow of that shape, so that the two add up to the lens's disc.
struct PixelDisc {
    float steepness;    // Pixels in a radius, so that the rim is one pixel wide.
    float hollow_size;  // In radii.
    float hollow_depth; // As a share of the disc's level.
};

PixelDisc pixel_disc_of(float radius, vec2 pixel) {
    float size = min(u.ladder.fade_from / abs(radius), 0.99);
    float kept = 1 - share_past_focus(abs(radius));
    return PixelDisc(inversesqrt(pixel.x * pixel.y), size, saturate(kept / square(size)));
}

float value_at(PixelDisc disc, vec2 at) {
    vec2 insides = saturate((vec2(1, disc.hollow_size) - length(at)) * disc.steepness + 0.5);
    return insides.x - disc.hollow_depth * insides.y;
}

// In pixels. A hollow one has so few that they must be counted.
float pixel_disc_area(float radius, vec2 pixel) {
    const int REACH = 3; // Pixels, under the first layer's radius.
    [[dont_flatten]] if (abs(radius) >= u.ladder.first_radius)
        return PI * (1 + dot(pixel, pixel) / 24) / (pixel.x * pixel.y);
    PixelDisc disc = pixel_disc_of(radius, pixel);
    float area = 1e-6;
    [[dont_unroll]] for (int i = 0; i < (REACH + 1) * (REACH + 1); ++i) {
        vec2 offset = vec2(i % (REACH + 1), i / (REACH + 1));
        area += value_at(disc, offset * pixel) * min(offset.x + 1, 2) * min(offset.y + 1, 2);
    }
    return area;
}

// The light's centre counts from the pixel `origin`.
Bokeh bokeh_of(Light light, ivec2 origin, ivec2 tile) {
    float radius = light.radius;
    vec2 barrel = IS_SHAPED ? barrel_shift(vec2(origin) + light.centre) : vec2(0);
    vec2 pixel = barrel_shrinkage(barrel) / (radius * u.aperture_scale);
    vec3 box = (vec3(RIM * RIM, RIM * RIM, 0) + vec3(12, 12, 24) * light.covariance) * pixel.xyx * pixel.xyy;
    float pixel_area = pixel.x * pixel.y;
    vec2 shear = vec2(0);
    [[dont_flatten]] if (u.character.swirl > 0) {
        // An image in a mirror swirls no more than its block may, which is what the tiles' lists allow for.
        mat2 m = unswirling(vec2(origin) + clamp(light.centre, -OVERHANG, BLOCK + OVERHANG), radius);
        mat2 moments = m * mat2(box.x, box.z / 2, box.z / 2, box.y) * m;
        box = vec3(moments[0].x, moments[1].y, 2 * moments[0].y);
        shear = m[0].y * pixel.yx;
        pixel *= vec2(m[0].x, m[1].y);
    }
    const float WIDEST_BOX = 2;
    box *= min(WIDEST_BOX * WIDEST_BOX / (box.x + box.y), 1);
    // Smoothing along the radius adds the box's mean variance to the area, times the profile at the centre. Under a
    // bias it adds that three times more, since what it moves outwards lands on the rim.
    float bias = bias_at(radius), smoothing = u.light_centre * (box.x + box.y) / 24;
    float area = STYLE == STYLE_PICTURE ? 1 : PI * (u.light_area + smoothing);
    float rimness = (IS_SHAPED ? 0 : u.light_rimness) + (STYLE == STYLE_PICTURE ? 0 : 3 * PI * smoothing / area);
    float gain = 1 + bias * rimness;
    vec3 colour = light.energy * (pixel_area / (area * gain * u.light_scale));
    // The nudge keeps a pixel at the very centre from having no direction.
    vec2 centre = vec2(origin - tile * TILE) + light.centre + vec2(1e-3, 0);
    vec4 weights = STYLE == STYLE_CLEAN && abs(radius) < FINEST_DISC ? weights_in_quad(light) : vec4(0);
    centre -= sum_of(weights) > 0 ? fract(light.centre) : vec2(0);
    if (sum_of(weights) > 0)
        colour = light.energy / (pixel_disc_area(radius, pixel) * gain * u.light_scale);
    Bokeh bokeh = Bokeh(centre, pixel, shear, box, sign(radius) * max(abs(ladder_position(radius)), 1),
                        IS_SHAPED ? colour / share_left_open(barrel, bias) : colour, radius, bias, barrel, 0, weights);
    bokeh.outlines = outlines_in_tile(bokeh);
    return bokeh;
}

vec3 load_picture_texel(int index) {
    uint word = picture_texels[index];
    return vec3(bitfieldExtract(word, 0, 10), bitfieldExtract(word, 10, 10), bitfieldExtract(word, 20, 10));
}

// The aperture's picture, from the level whose texels are about as large as the pixels or the light.
vec3 picture_at(Bokeh bokeh, vec2 at, float enlargement) {
    const float WIDEST_TEXEL = 2; // Pixels. A wider one would reach past the tiles that list the light.
    float pixel = max(abs(bokeh.pixel.x), abs(bokeh.pixel.y));
    float texel = clamp(sqrt(bokeh.box.x + bokeh.box.y) / 2, pixel, WIDEST_TEXEL * pixel) / enlargement;
    PictureLevel level =
        tables.levels[clamp(int(round(2 * log2(texel / u.shape.finest_texel))), 0, PICTURE_LEVELS - 1)];
    float scale = level.texels_per_radius / enlargement;
    // The level's outermost texels are black.
    vec2 place =
        clamp(turned(at, u.shape.picture_turn * scale) + float(level.side - 1) / 2, 0, float(level.side) - 1.001);
    int index = level.first_texel + int(place.y) * level.side + int(place.x);
    vec2 along = fract(place);
    return mix(mix(load_picture_texel(index), load_picture_texel(index + 1), along.x),
               mix(load_picture_texel(index + level.side), load_picture_texel(index + level.side + 1), along.x),
               along.y) *
           level.gains.rgb * square(scale);
}

// A small disc shows the faintest pixel of its light, as a step in its outline. So it is the sum of their discs.
vec4 finest_disc(Bokeh bokeh, vec2 first) {
    PixelDisc one = pixel_disc_of(bokeh.radius, bokeh.pixel);
    float rims[9];
    [[unroll]] for (int i = 0; i < 9; ++i)
        rims[i] = value_at(one, first + vec2(i % 3 - 1, i / 3 - 1) * bokeh.pixel);
    float disc[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        int own = i + (i >> 1);
        disc[i] = dot(bokeh.weights, vec4(rims[own + 4], rims[own + 3], rims[own + 1], rims[own]));
    }
    return as_vector(disc);
}

vec4 profile_in_quad(Edge edge, float size) {
    vec4 values = distances_in_quad(edge) / size;
    float inverse_width = edge.inverse_width * size;
    if (!HAS_PROFILE)
        return saturate((1 - values) * inverse_width + 0.5);
    [[dont_unroll]] for (int pair = 0; pair < 2; ++pair) // There are too few registers for all four.
        values = vec4(values.zw, profile_at(values.x, inverse_width), profile_at(values.y, inverse_width));
    return values;
}

// Of the distances of a quad's pixels from the light.
vec4 squares_in_quad(Bokeh bokeh, vec2 first_pixel) {
    vec2 first = in_radii(bokeh, first_pixel - bokeh.centre - (bokeh.weights.yz + bokeh.weights.w));
    vec4 x = first.x + vec4(0, bokeh.pixel.x, bokeh.shear.x, bokeh.pixel.x + bokeh.shear.x);
    vec4 y = first.y + vec4(0, bokeh.shear.y, bokeh.pixel.y, bokeh.pixel.y + bokeh.shear.y);
    return x * x + y * y;
}

// What a round disc has at each pixel of a quad. It is 1 where a clean disc is flat.
vec4 round_disc(Bokeh bokeh, vec2 first_pixel) {
    vec2 first = first_pixel - bokeh.centre;
    [[dont_flatten]] if (STYLE == STYLE_CLEAN && bokeh.weights != vec4(0))
        return finest_disc(bokeh, first * bokeh.pixel);
    vec2 middle = first * bokeh.pixel + bokeh.pixel / 2 + (first.yx + 0.5) * bokeh.shear;
    return profile_in_quad(own_edge(bokeh, middle), 1);
}

// The same for any other, with a column for each primary. Green focuses apart from red and blue, so its disc is larger
// on one side of the focus and smaller on the other.
mat3x4 shaped_disc(Bokeh bokeh, vec2 first_pixel) {
    vec2 at = in_radii(bokeh, first_pixel + 0.5 - bokeh.centre);
    vec2 sizes = 1 + vec2(1, -1) * u.shape.fringe * sign(bokeh.radius);
    vec4 open[2] = {vec4(1), vec4(1)};
    [[dont_flatten]] if (u.character.bias != 0) {
        vec4 squares = squares_in_quad(bokeh, first_pixel);
        open[0] = biased_levels(squares / square(sizes.x), bokeh.bias);
        open[1] = biased_levels(squares / square(sizes.y), bokeh.bias);
    }
    [[dont_flatten]] if ((bokeh.outlines & BARREL_OUTLINE) != 0) {
        Edge edge = barrel_edge(bokeh, at);
        // It closes in from outside the rim, which it would otherwise dim a second time.
        float clearance = 4 * saturate(1 - dot(bokeh.barrel, bokeh.barrel) * 400);
        open[0] *= saturate((sizes.x - distances_in_quad(edge)) * edge.inverse_width + 0.5 + clearance);
        open[1] *= saturate((sizes.y - distances_in_quad(edge)) * edge.inverse_width + 0.5 + clearance);
    }
    if (STYLE == STYLE_PICTURE) {
        float red[4], green[4], blue[4];
        [[unroll]] for (int i = 0; i < 4; ++i) {
            vec2 place = at + in_radii(bokeh, vec2(corner(i)) - 0.5);
            vec3 seen = picture_at(bokeh, place, sizes.x);
            if (u.shape.fringe != 0)
                seen.rb = picture_at(bokeh, place, sizes.y).rb;
            red[i] = seen.r, green[i] = seen.g, blue[i] = seen.b;
        }
        return mat3x4(as_vector(red) * open[1], as_vector(green) * open[0], as_vector(blue) * open[1]);
    }
    [[dont_flatten]] if ((bokeh.outlines & OWN_OUTLINE) != 0) {
        Edge edge = own_edge(bokeh, at);
        vec4 values = profile_in_quad(edge, sizes.x);
        open[0] *= values;
        [[dont_flatten]] if (u.shape.fringe != 0)
            values = profile_in_quad(edge, sizes.y);
        open[1] *= values;
    }
    return mat3x4(open[1] / square(sizes.y), open[0] / square(sizes.x), open[1] / square(sizes.y));
}

#endif
