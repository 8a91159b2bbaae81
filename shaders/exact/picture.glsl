// PICTURE: the layers so far, laid over one another from the front.

layout(binding = PICTURE, r32f) uniform restrict image2DArray picture_image;

struct Picture {
    vec4 light;
    float remaining; // The share of the lens that no layer has taken yet.
};

Picture load_picture(ivec2 pixel) {
    Picture picture;
    [[unroll]] for (int i = 0; i <= PICTURE_ALPHA; ++i)
        picture.light[i] = imageLoad(picture_image, ivec3(pixel, i)).x;
    picture.remaining = imageLoad(picture_image, ivec3(pixel, PICTURE_REMAINING)).x;
    return picture;
}

void store_picture(ivec2 pixel, Picture picture) {
    [[unroll]] for (int i = 0; i <= PICTURE_ALPHA; ++i)
        imageStore(picture_image, ivec3(pixel, i), vec4(picture.light[i]));
    imageStore(picture_image, ivec3(pixel, PICTURE_REMAINING), vec4(picture.remaining));
}

// A ring that dips below zero has an opacity below zero, and so shows as it was designed.
Picture add_behind(Picture picture, vec4 light, float opacity) {
    return Picture(picture.light + picture.remaining * light, picture.remaining * (1 - opacity));
}
