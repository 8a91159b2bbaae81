// The complex taps of OUTPUTS neighbouring texels. As a pass steps along its source, each tap moves on to the next
// output, so one load of a tap and one fetch of a texel serve them all.

struct Window {
    vec4 real;
    vec4 imaginary;
};

const Window EMPTY_WINDOW = Window(vec4(0), vec4(0));

Window slide(Window window, vec2 tap) {
    return Window(vec4(tap.x, window.real.xyz), vec4(tap.y, window.imaginary.xyz));
}

// Each matrix has a column for each output. The horizontal pass multiplies a real signal by complex taps.
void add_products(inout mat4 real, inout mat4 imaginary, vec4 signal, Window taps) {
    real += outerProduct(signal, taps.real);
    imaginary += outerProduct(signal, taps.imaginary);
}

// The component's weights are in the vertical taps, so that pass needs only the real part of its products.
void add_real_parts(inout mat4 sums, vec4 real, vec4 imaginary, Window taps) {
    sums += outerProduct(real, taps.real);
    sums -= outerProduct(imaginary, taps.imaginary);
}
