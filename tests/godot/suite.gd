extends SceneTree
## What the suites share. Each function whose name starts with "test_" is run in turn, or only those that
## have the environment's TEST in their names.


## Collects warnings and errors, the validation layer's too.
class Warnings:
	extends Logger
	## What the layer finds in Godot 4.6 with no add-on: two uniform buffers of the scene that are written in one frame
	## after another, the first use of a material's new texture, and images of the wrong type in TAA, FSR 2 and
	## stereo. Those are past descriptor set 0, which is the only one that Phasor has.
	var godots_own := RegEx.create_from_string("(?s)" + "|".join([
		r"WRITE_AFTER_WRITE hazard detected. vkCmdCopyBuffer .* size = (5696|144)\n",
		r"vkCmdDrawIndexed\(\): READ_AFTER_WRITE .* layout transition .* from descriptor set 3 ",
		r"descriptor \[VkDescriptorSet \w+, Set [1-9], ",
	]))
	var all := PackedStringArray()

	func _log_error(_function: String, _file: String, _line: int, code: String, rationale: String, _notify: bool,
			_type: int, _traces: Array[ScriptBacktrace]) -> void:
		if godots_own.search(code + rationale) == null:
			all.append(code + rationale)


var _warnings := Warnings.new()
var _failures: int = 0


func _initialize() -> void:
	OS.add_logger(_warnings)
	await process_frame
	var script: Script = get_script()
	for method: Dictionary in script.get_script_method_list():
		var name: String = method.name
		if name.begins_with("test_") and name.contains(OS.get_environment("TEST") if OS.has_environment("TEST") else "_"):
			print(name)
			await call(name)
			expect_warnings([])
			for child: Node in root.get_children():
				child.free()
	await frames(2)
	OS.remove_logger(_warnings)
	print("finished with %d failures" % _failures)
	quit(_failures)


func expect(condition: bool, what: String) -> void:
	if not condition:
		_failures += 1
		print("FAILED: ", what)


func expect_near(value: float, wanted: float, tolerance: float, what: String) -> void:
	expect(absf(value - wanted) <= tolerance, "%s is %f, not %f" % [what, value, wanted])


## Since the last call, there has been one warning with each of these parts, and no other.
func expect_warnings(parts: PackedStringArray) -> void:
	var is_so: bool = parts.size() == _warnings.all.size()
	for index: int in parts.size():
		is_so = is_so and parts[index] in _warnings.all[index]
	expect(is_so, "the warnings are %s, not %s" % [_warnings.all, parts])
	_warnings.all.clear()


func frames(count: int) -> void:
	for frame: int in count:
		await RenderingServer.frame_post_draw


func picture_of(viewport: Viewport) -> Image:
	await frames(2)
	return viewport.get_texture().get_image()


## The largest difference of any primary, within `region`.
func largest_difference(a: Image, b: Image, region: Rect2i) -> float:
	var largest: float = 0.0
	for y: int in range(region.position.y, region.end.y):
		for x: int in range(region.position.x, region.end.x):
			var difference: Color = a.get_pixel(x, y) - b.get_pixel(x, y)
			largest = max(largest, absf(difference.r), absf(difference.g), absf(difference.b))
	return largest


## The most by which a pixel of `region` departs from the mean of those two to each side, across or down.
func roughness(picture: Image, region: Rect2i) -> float:
	var most: float = 0.0
	for y: int in range(region.position.y + 2, region.end.y - 2):
		for x: int in range(region.position.x + 2, region.end.x - 2):
			for step: Vector2i in [Vector2i(2, 0), Vector2i(0, 2)]:
				var round_it: Color = picture.get_pixelv(Vector2i(x, y) - step) + picture.get_pixelv(Vector2i(x, y) + step)
				most = maxf(most, absf(picture.get_pixel(x, y).r - round_it.r / 2.0))
	return most


## tests/godot/check can keep it for a person to look at.
func keep(picture: Image, name: String) -> void:
	expect(picture.save_exr("res://%s.exr" % name) == OK, name + " is saved")


## A black world of its own, or the world of one that it is inside. Its picture is linear. Its camera is at the origin,
## and has the effect, if there is one.
func add_viewport(size: Vector2i, effect: CompositorEffect, inside: Viewport = root) -> SubViewport:
	var viewport := SubViewport.new()
	viewport.size = size
	viewport.own_world_3d = inside == root
	viewport.use_hdr_2d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var camera := Camera3D.new()
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	if effect != null:
		camera.compositor = Compositor.new()
		camera.compositor.compositor_effects = [effect]
	viewport.add_child(camera)
	inside.add_child(viewport)
	return viewport
