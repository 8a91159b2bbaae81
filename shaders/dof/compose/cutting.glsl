// Cuts the shape of a blurred post, wire or leaf out of a light's disc.
//
// Each pixel of a disc is one ray through the lens. The ray starts at the pixel, where surfaces are in focus, and ends
// at the light. Where surfaces have the radius r, it has gone r / R of that way, if R is the light's radius. It is
// blocked if the frame shows a surface of that radius there.
#ifndef PHASOR_CUTTING_GLSL
#define PHASOR_CUTTING_GLSL
#include "../data/radii.glsl"
#include "../data/surfaces.glsl"

const int AT_ONCE = 2; // Probes that do not wait for one another.

float tolerance_for(float radius) {
    return 1.5 + SAME_SURFACE * abs(radius);
}

struct Ray {
    vec2 start; // The middle of a quad, where pixels' centres are whole numbers.
    vec2 slope; // Its change for each pixel of radius.
};

// The radii of the nearest and the farthest surface that may block the ray. With none, the first is the greater.
vec2 probe(Ray ray, float nearest, float farthest) {
    const float MARGIN = 3; // Pixels by which a surface may miss the ray, and still show in its quad's cut.
    vec2 occluders = vec2(MAX_RADIUS, -MAX_RADIUS);
    float wanted = (farthest - nearest) * length(ray.slope) / PROBE_GAP;
    float probes = clamp(AT_ONCE * ceil(wanted / AT_ONCE), AT_ONCE, MOST_PROBES);
    float stride = (farthest - nearest) / probes, widest_miss = stride + MARGIN / (length(ray.slope) + 1e-3);
    [[dont_unroll]] for (float first = 0.5; first < probes; first += AT_ONCE)
        [[unroll]] for (int i = 0; i < AT_ONCE; ++i) {
            float along = nearest + (first + float(i)) * stride;
            ivec4 stored = fetch_radii(ivec2(ray.start + along * ray.slope + 0.5) >> 1);
            float found = float(min(min(stored.x, stored.y), min(stored.z, stored.w))) * (RADIUS_STEP / 2);
            if (abs(found) > u.ladder.fade_from && found < farthest && abs(found - along) < widest_miss)
                occluders = vec2(min(occluders.x, found), max(occluders.y, found));
        }
    return occluders;
}

vec4 tent_at(float place) {
    vec4 weights = saturate(1 - abs(vec4(0, 1, 2, 3) - place) / CUT_FILTER);
    return weights / max(sum_of(weights), 1e-6);
}

// The share of each of a quad's pixels whose radius lies in a range.
vec4 shares_between(ivec2 quad, vec2 range) {
    Pixel pixels[4] = load_quad(quad);
    float shares[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec2 radii = vec2(pixels[i].radius, pixels[i].mixture.other_radius),
             is_in = step(range.xx, radii) * step(radii, range.yy);
        shares[i] = mix(is_in.x, is_in.y, pixels[i].mixture.other_share);
    }
    return as_vector(shares);
}

// The share of each of four rays that surfaces in a range of radii block. The rays lie `apart` round a place.
vec4 shares_blocked(vec2 place, float apart, vec2 range) {
    ivec2 first = ivec2(floor((place - 0.5) / 2));
    vec2 inner = place - vec2(2 * first);
    vec4 blocked = vec4(0);
    [[dont_unroll]] for (int y = 0; y < 2; ++y) { // The 4x4 pixels round the place, two rows at a time.
        vec4 left = shares_between(first + ivec2(0, y), range), right = shares_between(first + ivec2(1, y), range);
        mat2x4 rows = mat2x4(left.xy, right.xy, left.zw, right.zw);
        vec4 across = vec4(tent_at(inner.x - apart / 2) * rows, tent_at(inner.x + apart / 2) * rows);
        vec4 upper = tent_at(inner.y - apart / 2), lower = tent_at(inner.y + apart / 2);
        vec4 down = y == 0 ? vec4(upper.xy, lower.xy) : vec4(upper.zw, lower.zw);
        blocked += across.xzxz * down.xxzz + across.ywyw * down.yyww;
    }
    return blocked;
}

// The radii of the sheet's two surfaces at a place, and their coverages if they are nearer than `farthest`.
vec4 sheet_at(vec2 place, float farthest) {
    ivec2 quad = square_at(ivec2(place + 0.5), 2);
    Surfaces sheet = unpack_surfaces(fetch_surfaces(quad, FINE_LEVEL, SHEET_PLANE), quad, FINE_LEVEL, SHEET_PLANE);
    vec2 radii = vec2(radius_at(sheet.nearest.position), radius_at(sheet.farthest.position));
    return vec4(radii, vec2(sheet.nearest.coverage, sheet.farthest.coverage) * step(radii, vec2(farthest)));
}

// The share of each of the quad's rays that passes the sheet, where that comes nearest to them.
vec4 shares_through_sheet(Ray ray, float nearest, float farthest, float radius) {
    float stride = (farthest - nearest) / MOST_PROBES, found = 0, least_miss = 2 * stride;
    [[dont_unroll]] for (float i = 0; i <= MOST_PROBES; ++i) {
        float sheet[4] = as_array(sheet_at(ray.start + (nearest + i * stride) * ray.slope, farthest));
        [[unroll]] for (int j = 0; j < 2; ++j) {
            float miss = abs(max(sheet[j], nearest) - nearest - i * stride);
            if (sheet[2 + j] > 0 && miss < least_miss)
                found = sheet[j], least_miss = miss;
        }
    }
    vec4 open = vec4(1);
    [[dont_unroll]] for (int i = 0; i < 4 && found != 0; ++i) {
        vec4 sheet = sheet_at(ray.start + found * ray.slope + (vec2(corner(i)) - 0.5) * (1 - found / radius), farthest);
        open = vec4(open.yzw, saturate(1 - dot(sheet.zw, step(abs(sheet.xy - found), vec2(tolerance_for(found))))));
    }
    return open;
}

// The share of each of the quad's rays that no blurred surface blocks. None has a radius under `nearest`. Where
// `is_crowded`, other discs hide the steps of this one's cut, so its rays may always be taken as a bundle.
vec4 shares_uncut(Ray ray, float nearest, float radius, bool is_crowded) {
    const float WIDEST_BUNDLE = 1.6; // Pixels between rays that can share 4x4 of them.
    float farthest = radius - 1 - OWN_SURFACE * abs(radius);
    vec4 open = u.planes > 1 && farthest > nearest ? shares_through_sheet(ray, nearest, farthest, radius) : vec4(1);
    vec2 occluders = probe(ray, nearest, farthest);
    [[dont_unroll]] for (float occluder = occluders.x; occluder <= occluders.y;
                         occluder = occluders.y - occluder > 2 * tolerance_for(occluder) ? occluders.y : MAX_RADIUS) {
        vec2 range = vec2(occluder - tolerance_for(occluder), min(occluder + tolerance_for(occluder), farthest));
        // The rays draw together towards the light, and apart towards the lens.
        float apart = 1 - occluder / radius;
        bool is_bundle = abs(apart) <= WIDEST_BUNDLE || is_crowded;
        vec4 blocked = vec4(0);
        [[dont_unroll]] for (int i = 0; i < (is_bundle ? 1 : 4); ++i) {
            vec2 place = ray.start + occluder * ray.slope + (is_bundle ? vec2(0) : (vec2(corner(i)) - 0.5) * apart);
            vec4 shares = shares_blocked(place, clamp(apart, -WIDEST_BUNDLE, WIDEST_BUNDLE) * float(is_bundle), range);
            blocked = is_bundle ? shares : vec4(blocked.yzw, shares.x);
        }
        open *= saturate(1 - blocked);
    }
    return open;
}

#endif
