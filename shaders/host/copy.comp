#version 450
// The yardstick: times are given as multiples of this pass.
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform texture2D source;
layout(binding = 1, rgba32f) uniform writeonly image2D destination;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(pixel, imageSize(destination))))
        imageStore(destination, pixel, texelFetch(source, pixel, 0));
}
