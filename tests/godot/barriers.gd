extends "cards.gd"
## That the validation layer checks synchronisation in these suites, and finds nothing in the add-on.

const COUNT_GROUPS: String = """
#version 450
layout(binding = 0) buffer List { uint groups[4]; };
void main() { groups = uint[](1, 1, 1, 0); }
"""


func test_the_layer_sees_a_dispatch_from_a_buffer_that_is_also_bound() -> void:
	var device: RenderingDevice = RenderingServer.get_rendering_device()
	var source := RDShaderSource.new()
	source.source_compute = COUNT_GROUPS
	var shader: RID = device.shader_create_from_spirv(device.shader_compile_spirv_from_source(source))
	var pipeline: RID = device.compute_pipeline_create(shader)
	var groups: RID = device.storage_buffer_create(16, [], RenderingDevice.STORAGE_BUFFER_USAGE_DISPATCH_INDIRECT)
	var uniform := RDUniform.new()
	uniform.uniform_type = RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER
	uniform.add_id(groups)
	for is_indirect: bool in [false, true]:
		var list: int = device.compute_list_begin()
		device.compute_list_bind_compute_pipeline(list, pipeline)
		device.compute_list_bind_uniform_set(list, UniformSetCacheRD.get_cache(shader, 0, [uniform]), 0)
		if is_indirect:
			device.compute_list_dispatch_indirect(list, groups, 0)
		else:
			device.compute_list_dispatch(list, 1, 1, 1)
		device.compute_list_end()
	await frames(2)
	expect_warnings(["vkCmdDispatchIndirect(): READ_AFTER_WRITE hazard"])
	device.free_rid(groups)
	device.free_rid(shader)


func test_no_kind_of_frame_has_a_hazard() -> void:
	_start_with_lens()
	lens.focus_distance = 5.0
	for quality: PhasorLens.Quality in PhasorLens.Quality.values():
		lens.quality = quality
		for is_separate: bool in [false, true]:
			lens.separate_transparency = is_separate
			lens.sharp_within = float(is_separate)
			await _expect_radius(60.0 * (1.0 / 5.0 - 1.0 / 60.0), "at quality %d" % quality)
			expect_warnings([])
