#include "engine.h"

phasor_result start_depth_of_field(Engine* engine) {
    PHASOR_DEFAULTS(phasor_config, config);
    config.get_instance_proc_addr = vkGetInstanceProcAddr;
    config.instance = engine->instance;
    config.physical_device = engine->physical_device;
    config.device = engine->device;
    config.max_extent = engine->size;
    return phasor_create(&config, &engine->phasor);
}

phasor_result record_depth_of_field(const Engine* engine, VkCommandBuffer commands) {
    PHASOR_DEFAULTS(phasor_lens, lens);
    lens.focal_length_mm = 85;
    lens.f_stop = 1.4f;
    lens.focus = 1;

    PHASOR_DEFAULTS(phasor_dof, dof);
    phasor_result result = phasor_dof_set_lens(&dof, &lens, engine->size.width);
    if (result == PHASOR_OK)
        result = phasor_dof_set_projection(&dof, engine->projection, 0); /* Reversed depth clears to 0. */

    PHASOR_DEFAULTS(phasor_frame, frame);
    frame.command_buffer = commands;
    frame.number = engine->frame_number;
    frame.colour = engine->colour;  /* SHADER_READ_ONLY_OPTIMAL */
    frame.depth = engine->depth;    /* SHADER_READ_ONLY_OPTIMAL */
    frame.output = engine->blurred; /* GENERAL, RGBA16F */
    frame.viewport.extent = engine->size;
    return result == PHASOR_OK ? phasor_record_dof(engine->phasor, &frame, &dof) : result;
}
