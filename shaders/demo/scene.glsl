// Mirrors scene_pass.cpp.
const int MAX_LIGHTS = 12;

layout(binding = 0) uniform View {
    mat4 view_projection;
    vec4 eye; // w: density of the haze.
    vec4 ambient;
    vec4 light_positions[MAX_LIGHTS];
    vec4 light_colours[MAX_LIGHTS];
};

layout(push_constant) uniform Draw {
    mat4 model;
    vec4 base_colour;
    vec4 emission; // w: alpha under which a pixel is cut out.
    // x: gloss. y: metalness. z: 1 for paving, 2 for brick, -1 for a floor that shows only from above.
    // w: whether vertex colours tint emission.
    vec4 finish;
    int cover;
};

// Material::Cover.
const int OPAQUE = 0;
const int GLASS = 2;
