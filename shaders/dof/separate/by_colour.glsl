// Divides a pixel that has one surface's depth, and may have some of another's colour.
#ifndef PHASOR_BY_COLOUR_GLSL
#define PHASOR_BY_COLOUR_GLSL
#include "evidence.glsl"

// Every pixel of a dither covers the share that the 4x4 round it do. Where TAA has evened out the colours, its light is
// shared alike. Elsewhere it keeps its light, which shows no pattern while both surfaces are blurred.
void even_out_dither(inout Mix pixel, ivec2 place, float dithered) {
    vec4 colour = sample_at(place).colour;
    float others = 0, least_change = LARGEST_FLOAT, radius = pixel.radii.y;
    [[dont_unroll]] for (int i = 0; i < 16; ++i) {
        ivec2 offset = ivec2(i % 4, i / 4) - 1;
        Sample tap = sample_at(place + offset);
        others += float(!is_same_surface(pixel.radii.x, tap.radius)) / 16;
        if (!is_same_surface(pixel.radii.x, tap.radius) && max(offset.x, offset.y) < 2 &&
            squared(tap.colour - colour) < least_change)
            least_change = squared(tap.colour - colour), radius = tap.radius;
    }
    float alike = saturate(2 - least_change / (square(EVEN_DITHER) * squared(colour) + 1e-30));
    float evened = dithered * max(alike, saturate(min(abs(radius), abs(pixel.radii.x)) - u.ladder.first_radius));
    if (evened > 0 && !is_same_surface(radius, pixel.radii.y))
        pixel = Mix(vec2(pixel.radii.x, radius), vec4[2](colour, colour), 0, 0);
    pixel = Mix(pixel.radii,
                vec4[2](mix(pixel.colours[0], colour, evened), mix(pixel.colours[1], colour * alike, evened)),
                mix(pixel.share, others, evened), pixel.glare);
}

// The pixel lies `along` the line from its ground's colour to the witness's. That is its share of the other surface, as
// far as it is trusted: contrast / (contrast + doubt), as in a Wiener filter whose noise is the doubt.
Mix weigh_witness(ivec2 place, Swatch ground, Sample other, float glare, bool on_strand) {
    Sample own = sample_at(place);
    vec4 excess = own.colour - ground.colour, line = other.colour - ground.colour;
    float contrast = squared(line), along = dot(excess, line) / max(contrast, 1e-30);
    float sharpening = other.radius < own.radius ? sharpness_of(other.radius) : 0;
    float doubt = (1 - glare) * (mix(TEXTURE_WEIGHT, SHARPENING_TEXTURE_WEIGHT, sharpening) * ground.variance +
                                 MISFIT_WEIGHT * squared(excess - along * line));
    // From two pixels away only a surface's outline can be seen. That will do for a foreground, and must for coarse
    // depth. Of two thin things, the one that differs more takes.
    bool is_credible =
        other.credit > 0 || (own.purity == IMPURE && other.radius < -abs(own.radius)) || is_depth_coarse();
    bool explains = along > 0 && (along <= 1 || ground.is_wide);
    // A witness that a pixel nearby outshines may have that one's light.
    bool is_brighter = brightness(excess.rgb) > 0;
    float witnessed = brightness(other.colour.rgb);
    float outshone = is_brighter ? saturate(ground.peak / (witnessed + 1e-30) - BRIGHTEST_EDGE) : 0;
    float trust = is_credible && explains ? contrast / (contrast + doubt + 1e-30) * (1 - outshone) : 0;

    // Glare is put to the vote, unless a wide surface or a sharp wire plainly has it.
    bool is_plain = (other.purity > IMPUREST || (other.credit == 1 && sharpening > 0)) && along > 0 && along <= 1 &&
                    own.credit == 0 && outshone == 0;
    [[dont_flatten]] if (glare > 0 && is_brighter && !is_plain && !on_strand && other.radius != own.radius) {
        bool is_dimmer = witnessed < brightness(own.colour.rgb);
        trust = mix(is_dimmer && along < 1 ? 0 : trust, share_of_glare(place, vec2(own.radius, other.radius)),
                    saturate(4 * glare));
        if (is_dimmer)
            other.colour = own.colour, along = 1;
    }
    // A sliver of a wide, sharp ground behind a foreground is better left to the hole fill.
    if (other.purity > IMPUREST && own.radius < -abs(other.radius))
        trust *= saturate(along / LEAST_SLIVER - 1);
    // What is not trusted stays in the pixel's own surface.
    float share = trust * saturate(along), left = (saturate(along) - share) / max(1 - share, 1e-6);
    return Mix(vec2(own.radius, other.radius), vec4[2](mix(ground.colour, other.colour, left), other.colour), share,
               glare);
}

Mix mix_by_colour(ivec2 place, bool is_near_a_dash) {
    Sample own = sample_at(place);
    float light = brightness(own.colour.rgb);
    Swatch ground = find_swatch(place, own.radius);
    Sample other = own;
    bool on_strand = is_near_a_dash && follow_dashes(place, ground, other);
    if (own.purity == 1 && !on_strand)
        return Mix(vec2(own.radius), vec4[2](own.colour, own.colour), 0, 0);
    // Beside a lamp, even nearly pure pixels have much of its light. Then the darkest is the truest.
    float plain = max(ground.plain, 1.5 * brightness(ground.darkest.rgb));
    float glare = saturate(light / (GLARE * plain + 1e-30) - 1);
    ground.colour = mix(ground.colour, ground.darkest, glare);
    if (!on_strand)
        other = sample_at(find_witness(place, own.radius, ground.colour, own.colour - ground.colour));
    Mix pixel = weigh_witness(place, ground, other, glare, on_strand);
    float dithered = saturate((float(step_counts[TEAM_INDEX]) - DITHERED_FROM) / (DITHERED - DITHERED_FROM));
    [[dont_flatten]] if (dithered > 0)
        even_out_dither(pixel, place, dithered);
    return pixel;
}

#endif
