// A wire or a hair that is thinner than a pixel is whole in an anti-aliased picture, but a row of dashes in its depth.
// A pixel in a gap is recognised as part of a line on a plain ground, which leads to a dash both ways.
#ifndef PHASOR_STRANDS_GLSL
#define PHASOR_STRANDS_GLSL
#include "finding.glsl"

const int LONGEST_GAP = 8; // Pixels.
const int FLANK = 2;       // Pixels from a strand to its ground.
// How much the difference between the two flanks counts against the line's contrast.
const float FLANK_WEIGHT = 8;
// The line is followed for as long as it keeps this share of its contrast.
const float FAINTEST_LINE = 0.4;

struct Line {
    ivec2 across;
    vec4 ground;
    float clarity; // The square of its contrast, less what speaks against that.
};

Line line_across(ivec2 across, vec4 colour) {
    vec4 a = colour_at(FLANK * across), b = colour_at(-FLANK * across);
    return Line(across, (a + b) / 2, squared_size(colour - (a + b) / 2) - FLANK_WEIGHT * squared_size(a - b));
}

struct Dash {
    float radius; // The ground's, if there is no dash.
    vec4 colour;
};

// Each step goes to the one of three pixels that is most like the line. `excess` is its colour less the ground's.
Dash follow(Line line, vec4 excess, ivec2 along, float ground_radius) {
    ivec2 offset = ivec2(0);
    for (int steps = 0; steps < LONGEST_GAP; ++steps) {
        ivec2 ahead = offset + along;
        float best = 0;
        vec4 colour = vec4(0);
        [[unroll]] for (int i = -1; i <= 1; ++i) {
            vec4 tried = colour_at(ahead + i * line.across);
            float likeness = dot(comparable(tried - line.ground), comparable(excess));
            if (likeness > best)
                best = likeness, colour = tried, offset = ahead + i * line.across;
        }
        if (best <= FAINTEST_LINE * squared_size(excess))
            break;
        float radius = load_radius(lens, offset, 0);
        if (radius < ground_radius && silhouette_strength(radius, ground_radius) > 0) {
            // A line on the ground may also pass behind something, which is then no thin thing.
            float flanks = min(load_radius(lens, offset + FLANK * line.across, 0),
                               load_radius(lens, offset - FLANK * line.across, 0));
            return Dash(flanks > (radius + ground_radius) / 2 ? radius : ground_radius, colour);
        }
    }
    return Dash(ground_radius, vec4(0));
}

// For a pixel that has the depth of the ground.
Finding find_by_strand(float radius) {
    vec4 colour = colour_at(ivec2(0));
    Line line = line_across(ivec2(1, 0), colour), other = line_across(ivec2(0, 1), colour);
    if (other.clarity > line.clarity)
        line = other;
    // A line this faint beside its ground leaves no ghost to see.
    const float FAINTEST_CONTRAST = 0.05;
    bool may_be_strand = line.clarity > square(FAINTEST_CONTRAST) * squared_size(line.ground);
    vec4 excess = colour - line.ground;
    Dash dash = Dash(0, vec4(0));
    [[dont_unroll]] for (int way = -1; way <= 1 && may_be_strand; way += 2) {
        Dash found = follow(line, excess, way * line.across.yx, radius);
        may_be_strand = found.radius != radius;
        dash = Dash(dash.radius + found.radius / 2, dash.colour + found.colour / 2);
    }
    Finding pixel = between(radius, may_be_strand ? dash.radius : radius, radius);
    pixel.contrast = pixel.sharper <= pixel.blurrier ? dash.colour - line.ground : line.ground - dash.colour;
    pixel.above_darker = colour - (dash.colour + line.ground - darker_to_brighter(pixel.contrast)) / 2;
    pixel.vouched = brightness(pixel.sharper <= pixel.blurrier ? dash.colour.rgb : line.ground.rgb);
    pixel.trust = saturate(2 * line.clarity / (squared_size(excess) + 1e-30));
    return pixel;
}

#endif
