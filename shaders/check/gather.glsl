// Depth of field as engines usually do it: at half resolution, ten rings of samples gathered as if scattered, near
// and far apart, out to the largest radius among the surrounding tiles.

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform texture2D first;
layout(binding = 1) uniform texture2D second;
layout(binding = 2) uniform texture2D third;
layout(binding = 3, rgba16f) uniform writeonly image2D destination;
layout(push_constant) uniform Lens { float focus, infinity_radius; };

const int TILE = 8;
const int RINGS = 10;

vec4 fetch(texture2D image, ivec2 at) {
    return texelFetch(image, clamp(at, ivec2(0), textureSize(image, 0) - 1), 0);
}

float radius_at(texture2D depth, ivec2 pixel) {
    return infinity_radius * (1 - focus / fetch(depth, pixel).r);
}

#if STEP == 0 // Colour and depth to half resolution, with the nearest radius, in texels.
vec4 compute(ivec2 at) {
    vec4 sum = vec4(0, 0, 0, 1e9);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = 2 * at + ivec2(i & 1, i >> 1);
        sum = vec4(sum.rgb + fetch(first, pixel).rgb / 4, min(sum.a, radius_at(second, pixel) / 2));
    }
    return sum;
}
#elif STEP == 1 // Each tile's largest near radius.
vec4 compute(ivec2 at) {
    float near = 0;
    for (int i = 0; i < TILE * TILE; ++i)
        near = max(near, -fetch(first, TILE * at + ivec2(i % TILE, i / TILE)).a);
    return vec4(near);
}
#elif STEP == 2 // The largest that reaches each tile.
vec4 compute(ivec2 at) {
    float near = 0;
    for (int i = 0; i < 17 * 17; ++i) {
        ivec2 offset = ivec2(i % 17, i / 17) - 8;
        float radius = fetch(first, at + offset).r;
        near = max(near, radius >= TILE * length(max(vec2(abs(offset)) - 1, 0)) ? radius : 0);
    }
    return vec4(near);
}
#elif STEP == 3 // Gathers; alpha is the foreground's coverage. Tiles in focus take no samples.
vec4 compute(ivec2 at) {
    vec4 centre = fetch(first, at);
    float reach = max(abs(centre.a), fetch(second, at / TILE).r);
    int rings = min(RINGS, int(reach + 0.5));
    float spacing = reach / (float(rings) + 0.5);
    vec4 near = vec4(0), far = vec4(centre.rgb, 1) * (centre.a < -1 ? 1e-6 : 1 / max(centre.a * centre.a, 0.25));
    for (int ring = 1; ring <= rings; ++ring) {
        float angle = 6.2832 / float(8 * ring), away = float(ring) * spacing;
        mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
        vec2 offset = vec2(away, 0);
        for (int i = 0; i < 8 * ring; ++i, offset = turn * offset) {
            vec4 tap = fetch(first, at + ivec2(round(offset)));
            // What is behind spreads no farther than this texel does, unless a foreground hides it here.
            float radius = abs(tap.a < -1 ? tap.a : centre.a < -1 ? max(tap.a, -centre.a) : min(tap.a, abs(centre.a)));
            vec4 light = vec4(tap.rgb, 1) * clamp((radius - away) / spacing + 0.5, 0, 1) / max(radius * radius, 0.25);
            near += tap.a < -1 ? light : vec4(0);
            far += tap.a < -1 ? vec4(0) : light;
        }
    }
    float coverage = min(near.a * spacing * spacing / 4 * 1.02, 1);
    return vec4(mix(far.rgb / far.a, near.rgb / max(near.a, 1e-9), coverage), coverage);
}
#else // Blends with the sharp frame.
vec4 compute(ivec2 at) {
    ivec2 side = 2 * (at & 1) - 1;
    vec4 blurred = (9 * fetch(third, at / 2) + 3 * fetch(third, at / 2 + ivec2(side.x, 0)) +
                    3 * fetch(third, at / 2 + ivec2(0, side.y)) + fetch(third, at / 2 + side)) / 16;
    float defocus = max(smoothstep(0.5, 2.5, abs(radius_at(second, at))), min(2 * blurred.a, 1));
    return vec4(mix(fetch(first, at).rgb, blurred.rgb, defocus), 1);
}
#endif

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(at, imageSize(destination))))
        imageStore(destination, at, compute(at));
}
