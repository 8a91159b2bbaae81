#version 450
#extension GL_GOOGLE_include_directive : require
// Guesses what a defocused foreground hides, as far in as the lens can see round it.
//
// Rays go out in opposite pairs until they meet something farther away. A pair that finds the same colour at both
// ends has probably followed one surface behind the occluder, and counts for more. So edges carry on across the gap.
#include "dof.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;

struct Hit {
    vec4 colour;
    float away;     // Texels.
    float strength; // 0 to 1. All tests are soft, so that nothing pops.
};

Hit march(ivec4 backdrop, ivec2 from, ivec2 direction, float occluder) {
    float stride = length(vec2(direction));
    float range = 1.5 * occluder / float(1 << backdrop.w) + 2;
    Hit hit = Hit(vec4(0), 0, 0);
    int steps = 0;
    while (hit.strength < 0.999 && float(steps) * stride < range) {
        Cell cell = load_cell(backdrop, clamp(from + steps * direction, ivec2(0), page_size(backdrop.w) - 1));
        float away = float(steps) * stride;
        float farther = saturate(3 - 4 * cell.b.x / occluder); // From 3/4 of the occluder's radius to 1/2.
        float weight = (1 - hit.strength) * farther * cell.b.z * saturate(5 - 5 * away / range);
        hit.colour += cell.a * weight;
        hit.away += away * weight;
        hit.strength += weight;
        steps += 1 + steps / 4;
    }
    float scale = 1 / max(hit.strength, 1e-9);
    return Hit(hit.colour * scale, hit.away * scale + 0.5, hit.strength);
}

void main() {
    Job job;
    bool wanted = take_job(LIST_FILL, group_index(), job);
    ivec4 backdrop = u.layers[FILL_LAYER].staging;
    ivec2 texel = job.tile * TILE + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(texel, page_size(backdrop.w))))
        return;

    // A texel beside an occluder is interpolated for it too; it finds itself at once.
    Cell own = load_cell(backdrop, texel);
    float occluder = max(own.b.y, 2.0);
    vec4 sum = vec4(0);
    float total = 0;
    float found = 0;
    int pair = 0;
    do {
        ivec2 direction = pair < 2 ? ivec2(1 - pair, pair) : ivec2(1, 5 - 2 * pair);
        Hit a = march(backdrop, texel, direction, occluder);
        Hit b = march(backdrop, texel, -direction, occluder);
        vec2 strength = vec2(a.strength, b.strength);
        vec2 away = vec2(a.away, b.away);
        float difference = brightness(abs(a.colour - b.colour).rgb) / (brightness((a.colour + b.colour).rgb) + 1e-6);
        float agreement = 1 + strength.x * strength.y * 4 / (1 + 400 * difference * difference);
        vec2 weights = strength * agreement / (away * sqrt(away));
        weights *= vec2(unless_highlight(a.colour.rgb), unless_highlight(b.colour.rgb));
        sum += a.colour * weights.x + b.colour * weights.y;
        total += weights.x + weights.y;
        found += strength.x + strength.y;
    } while (++pair < 4);

    found = min(found, 1.0);
    sum *= found / max(total, 1e-30);
    store_cell(u.layers[FILL_LAYER].page, texel, vec4(sum.rgb, found), vec4(sum.a, 0, 0, 0));
    report_traffic();
}
