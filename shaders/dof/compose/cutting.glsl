// Cuts the shape of a blurred post, wire or leaf out of a light's disc.
//
// Each pixel of a disc is one ray through the lens. The ray starts at the pixel, where surfaces are in focus, and ends
// at the light. Where surfaces have the radius r, it has gone r / R of that way, if R is the light's radius. It is
// blocked if the frame shows a surface of that radius there.
#ifndef PHASOR_CUTTING_GLSL
#define PHASOR_CUTTING_GLSL
#include "../data/radii.glsl"

// Probes lie this many pixels apart, which finds a wire, since each reads a quad. On a long ray they spread out.
const float PROBE_GAP = 2.5;
const int MOST_PROBES = 8;
const int AT_ONCE = 2; // Probes that do not wait for one another.
// A surface within this share of a light's radius, and a pixel more, is the light's own.
const float OWN_SURFACE = 0.12;
// Likewise, radii this near to one that a probe has found are of the same surface.
const float SAME_SURFACE = 0.15;
// Pixels. The cut's edge is filtered by a tent that reaches this far.
const float CUT_FILTER = 1.5;

struct Ray {
    vec2 start; // The middle of a quad, where pixels' centres are whole numbers.
    vec2 slope; // Its change for each pixel of radius.
};

// Of the radii along the ray, the one that comes nearest to blocking it, or 0.
float probe(Ray ray, float nearest, float farthest) {
    float occluder = 0, least_miss = MAX_RADIUS;
    float wanted = (farthest - nearest) * length(ray.slope) / PROBE_GAP;
    float probes = clamp(AT_ONCE * ceil(wanted / AT_ONCE), AT_ONCE, MOST_PROBES);
    float stride = (farthest - nearest) / probes;
    [[dont_unroll]] for (float first = 0.5; first < probes; first += AT_ONCE)
        [[unroll]] for (int i = 0; i < AT_ONCE; ++i) {
            float along = nearest + (first + float(i)) * stride;
            ivec4 stored = fetch_radii(ivec2(ray.start + along * ray.slope + 0.5) >> 1);
            float found = float(min(min(stored.x, stored.y), min(stored.z, stored.w))) * (RADIUS_STEP / 2);
            if (abs(found) > u.ladder.fade_from && found < farthest && abs(found - along) < least_miss)
                occluder = found, least_miss = abs(found - along);
        }
    return occluder;
}

vec4 tent_at(float place) {
    vec4 weights = saturate(1 - abs(vec4(0, 1, 2, 3) - place) / CUT_FILTER);
    return weights / max(sum_of(weights), 1e-6);
}

// The share of each of the quad's rays that no blurred surface blocks. None has a radius under `nearest`.
float[4] shares_uncut(Ray ray, float nearest, float radius) {
    float open[4] = {1, 1, 1, 1};
    float farthest = radius - 1 - OWN_SURFACE * abs(radius);
    float occluder = probe(ray, nearest, farthest);
    [[dont_flatten]] if (occluder != 0) {
        // Which of the 4x4 pixels round the place belong to that surface.
        vec2 place = ray.start + occluder * ray.slope;
        ivec2 first = ivec2(floor((place - 0.5) / 2));
        float tolerance = 1.5 + SAME_SURFACE * abs(occluder);
        vec4 covered[4];
        [[unroll]] for (int i = 0; i < 4; ++i) {
            vec4 radii = load_radii(first + corner(i));
            covered[i] = step(occluder - tolerance, radii) * step(radii, vec4(min(occluder + tolerance, farthest)));
        }
        // The quad's rays draw together towards the light.
        float apart = clamp(1 - occluder / radius, -1.5, 1.5);
        [[unroll]] for (int x = 0; x < 2; ++x) {
            vec4 across = tent_at(place.x - float(2 * first.x) + (float(x) - 0.5) * apart);
            vec4 rows = vec4(covered[0].xz, covered[2].xz) * across.x + vec4(covered[0].yw, covered[2].yw) * across.y +
                        vec4(covered[1].xz, covered[3].xz) * across.z + vec4(covered[1].yw, covered[3].yw) * across.w;
            [[unroll]] for (int y = 0; y < 2; ++y)
                open[x + 2 * y] =
                    saturate(1 - dot(rows, tent_at(place.y - float(2 * first.y) + (float(y) - 0.5) * apart)));
        }
    }
    return open;
}

#endif
