// Which of a quad's light leaves the layers. find_lights.comp measures it, and then another pass takes it out.
#ifndef PHASOR_TAKING_GLSL
#define PHASOR_TAKING_GLSL
#include "../data/lights.glsl"
#include "../data/radii.glsl"
#include "../inputs/colour.glsl"
#include "../inputs/sheet.glsl"
#include "../layers/sources.glsl"
#include "../prepare/reducing.glsl"

// A quad has the own parts of its pixels, and then their other parts.
const int PARTS = 8;
const Part NO_PART = Part(vec4(0), 0, 0, 0);

bool is_present(Part parts[PARTS], int i) {
    return i < 4 || parts[i].coverage > 0;
}

Part[PARTS] frame_parts(ivec2 quad) {
    Pixel pixels[4] = load_quad(quad);
    Part parts[PARTS];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        Mixture mixture = pixels[i].mixture;
        vec4 colour = load_usable_colour(corner_of(quad, i)), own = own_light(colour, mixture);
        float share = mixture.other_share;
        parts[i] = Part(to_working(own / (1 - share)), 1 - share, pixels[i].radius, ladder_position(pixels[i].radius));
        parts[4 + i] = NO_PART;
        [[dont_flatten]] if (share > 0)
            parts[4 + i] = Part(
                to_working((colour - own) / share), share, mixture.other_radius, ladder_position(mixture.other_radius));
    }
    return parts;
}

// Here a part's coverage is how much of it may be taken. `in_front` gets a bit for each that lies before the frame.
Part[PARTS] sheet_parts(ivec2 quad, out int in_front) {
    Part parts[PARTS] = {NO_PART, NO_PART, NO_PART, NO_PART, NO_PART, NO_PART, NO_PART, NO_PART};
    Lens lens = lens_at((quad >> 1) * CELL);
    in_front = 0;
    [[dont_unroll]] for (int i = 0; i < 4; ++i) {
        SheetPixel pixel = load_sheet(lens, corner_of(quad & 1, i));
        float position = ladder_position(pixel.radius), frame_position = ladder_position(pixel.frame_radius);
        // A light just behind the frame would shine through it, as one on the frame's own surface does.
        float apart = pixel.in_front || frame_position == 0 ? 1 : share_peeled(position, frame_position);
        parts[0] = parts[1], parts[1] = parts[2], parts[2] = parts[3];
        parts[3] = Part(to_working(pixel.colour) * float(position != 0), apart, pixel.radius, position);
        in_front |= int(pixel.in_front) << i;
    }
    return parts;
}

// A quad's light has the radius of its brightest part.
float light_radius(Part parts[PARTS]) {
    float radius = 0, most = 0;
    [[unroll]] for (int i = 0; i < PARTS; ++i)
        if (is_present(parts, i)) {
            float own = brightness(parts[i].colour.rgb) * parts[i].coverage * saturate(abs(parts[i].position));
            radius = own > most ? parts[i].radius : radius, most = max(most, own);
        }
    return radius;
}

// The share of a part that goes to its quad's light, if the budget has room for that.
float share_taken(Part part, float radius, Candidate candidate) {
    float mismatch = abs(part.radius - radius) / (RADIUS_TOLERANCE * abs(radius) + 0.5);
    return saturate(brightness(part.colour.rgb) / candidate.threshold - 1) * saturate(2 - mismatch) *
           saturate(float(candidate.rank) / (FADING_RANKS * RANK_STEPS));
}

// Takes `drawn` of that out. With `by_coverage`, the parts are a sheet's.
void take_light(inout Part parts[PARTS], Candidate candidate, float drawn, bool by_coverage,
                inout float largest_radius) {
    float radius = light_radius(parts);
    [[unroll]] for (int i = 0; i < PARTS; ++i)
        if (is_present(parts, i)) {
            float share = share_taken(parts[i], radius, candidate);
            parts[i].colour.rgb *= 1 - drawn * share * (by_coverage ? parts[i].coverage : 1);
            largest_radius = max(largest_radius, share > 0 ? max(abs(parts[i].radius), u.ladder.first_radius) : 0);
        }
}

float share_drawn(Candidate candidate) {
    ivec2 ranks = ranks_round(candidate.light_rank);
    return share_between(candidate.light_rank, vec2(share_in_budget(light_totals_out.cost_from_rank[ranks.x]),
                                                    share_in_budget(light_totals_out.cost_from_rank[ranks.y])));
}

// Tells list_tiles.comp that a cell's lights are drawn. None of its pixels gave light at a larger radius than this.
void note_drawn(ivec2 cell, int plane, Candidate candidate, float largest_radius) {
    int block = block_index(cell / (BLOCK / CELL), plane);
    int radius = swirled(int(largest_radius / RADIUS_STEP) + 1, cell / (BLOCK / CELL));
    for (int slot = candidate.first; slot < candidate.first + candidate.count; ++slot)
        atomicOr(light_blocks_out[block].drawn[slot >> 5], 1 << (slot & 31));
    atomicMax(light_blocks_out[block].largest_radius, radius);
    if (light_totals_out.largest_radius < radius)
        atomicMax(light_totals_out.largest_radius, radius);
}

#endif
