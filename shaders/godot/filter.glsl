// What the Godot add-on's own shaders share. An invocation takes a pixel. Depth is reversed: 0 is the sky.
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 8, local_size_y = 8) in;

ivec2 own_pixel() {
    return ivec2(gl_GlobalInvocationID.xy);
}

bool is_inside(ivec2 pixel, ivec2 size) {
    return all(lessThan(uvec2(pixel), uvec2(size)));
}

// Off the image, its edge repeats.
vec4 load(texture2D image, ivec2 pixel) {
    return texelFetch(image, clamp(pixel, ivec2(0), textureSize(image, 0) - 1), 0);
}

float largest(vec3 colour) {
    return max(colour.r, max(colour.g, colour.b));
}
