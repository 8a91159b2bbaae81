#version 450
// Stores each pixel as a square of pixels, in 16-bit floats. Between images of one size, it is the plain copy.
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform texture2D source;
layout(binding = 1, rgba16f) uniform writeonly image2D destination;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(destination);
    if (all(lessThan(pixel, size)))
        imageStore(destination, pixel, texelFetch(source, pixel / (size / textureSize(source, 0)), 0));
}
