#version 450
// Multiplies the spectra of three colour planes by that of a symmetric kernel, which is real.
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) buffer Frame { vec2 frame[]; };
layout(binding = 1) readonly buffer Kernel { vec2 kernel[]; };
layout(push_constant) uniform Size { uvec2 size; };

void main() {
    if (any(greaterThanEqual(gl_GlobalInvocationID.xy, size)))
        return;
    uint at = gl_GlobalInvocationID.y * size.x + gl_GlobalInvocationID.x;
    float gain = kernel[at].x;
    for (uint plane = 0; plane < 3; ++plane)
        frame[plane * size.x * size.y + at] *= gain;
}
