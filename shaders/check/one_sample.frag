#version 450
// Writes one sample of each pixel, from that channel of an image.
#extension GL_EXT_samplerless_texture_functions : require
layout(binding = 0) uniform texture2D samples;
layout(push_constant) uniform Which { int index; };
layout(location = 0) out vec4 result;

void main() {
    gl_FragDepth = texelFetch(samples, ivec2(gl_FragCoord.xy), 0)[index];
    gl_SampleMask[0] = 1 << index;
    result = vec4(0);
}
