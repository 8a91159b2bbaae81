// What composing adds up for the four pixels of a quad. Each vector has an element for each pixel.

struct Quad {
    vec4 red, green, blue, alpha;
};

const Quad BLACK_QUAD = Quad(vec4(0), vec4(0), vec4(0), vec4(0));

void add_colour(inout Quad quad, vec4 colour, vec4 weights) {
    quad.red += colour.r * weights;
    quad.green += colour.g * weights;
    quad.blue += colour.b * weights;
    if (ALPHA)
        quad.alpha += colour.a * weights;
}

Quad quad_of_columns(vec4 left, vec4 right) {
    return Quad(vec2(left.r, right.r).xyxy, vec2(left.g, right.g).xyxy, vec2(left.b, right.b).xyxy,
                vec2(left.a, right.a).xyxy);
}

void scale_quad(inout Quad quad, vec4 weights) {
    quad = Quad(quad.red * weights, quad.green * weights, quad.blue * weights, quad.alpha * weights);
}

void add_quad(inout Quad quad, Quad other, vec4 weights) {
    quad.red += other.red * weights;
    quad.green += other.green * weights;
    quad.blue += other.blue * weights;
    if (ALPHA)
        quad.alpha += other.alpha * weights;
}

// From the caller's colour to the working one.
Quad scaled_to_light(Quad quad) {
    return Quad(quad.red * u.light_scale, quad.green * u.light_scale, quad.blue * u.light_scale, quad.alpha);
}
