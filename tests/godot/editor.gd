@tool
extends EditorPlugin
## Opens the example in the editor, and works on it through the editor's own controls.

var _failures: int = 0
var _scene: Node
var _lens: PhasorLens


func _enter_tree() -> void:
	if not OS.has_environment("TEST_EDITOR"):
		return
	while EditorInterface.get_resource_filesystem().is_scanning():
		await get_tree().process_frame
	await _draw(10)
	EditorInterface.open_scene_from_path("res://example/example.tscn")
	EditorInterface.set_main_screen_editor("3D")
	_scene = EditorInterface.get_edited_scene_root()
	_lens = _scene.get_node("PhasorLens")
	await _test_which_views_are_blurred(_lens)
	await _test_keys()
	await _test_undo(_lens)
	await _test_controls_follow_the_modes(_lens)
	await _test_nothing_of_the_mount_is_saved()

	_lens.enabled = false
	var effect := PhasorDepthOfField.new()
	var world: WorldEnvironment = _scene.get_node("WorldEnvironment")
	world.compositor = Compositor.new()
	world.compositor.compositor_effects = [effect]
	await _test_which_views_are_blurred(effect)
	await _test_undo(effect)
	await _test_controls_follow_the_modes(effect)
	print("finished with %d failures" % _failures)
	get_tree().quit()


func _expect(condition: bool, what: String) -> void:
	if not condition:
		_failures += 1
		print("FAILED: ", what)


func _draw(frame_count: int) -> void:
	for frame: int in frame_count:
		await get_tree().process_frame
		RenderingServer.force_draw()


func _select(object: Object) -> void:
	EditorInterface.get_selection().clear()
	if object is Node:
		EditorInterface.get_selection().add_node(object)
	await _draw(2)
	EditorInterface.inspect_object(object)
	await _draw(2)


## Null if the inspector has none.
func _control_of(property: StringName) -> EditorProperty:
	for control: EditorProperty in EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false):
		if control.get_edited_property() == property:
			return control
	return null


func _enter(property: StringName, value: Variant) -> void:
	_control_of(property).emit_changed(property, value)
	await _draw(3)


func _is_blurred(settings: Object) -> bool:
	var pictures: Array[PackedByteArray] = []
	for is_enabled: bool in [false, false, true]:
		settings.set(&"enabled", is_enabled)
		await _draw(4)
		pictures.append(EditorInterface.get_editor_viewport_3d().get_texture().get_image().get_data())
	_expect(pictures[0] == pictures[1], "the view is at rest")
	return pictures[1] != pictures[2]


func _test_which_views_are_blurred(settings: Object) -> void:
	print("test_which_views_are_blurred")
	await _select(_scene.get_node("Camera"))
	_expect(not await _is_blurred(settings), "the editor's view is sharp")
	settings.set(&"blur_editor_view", true)
	_expect(await _is_blurred(settings), "it is blurred on request")
	settings.set(&"blur_editor_view", false)
	var view: Node = EditorInterface.get_editor_viewport_3d().get_parent().get_parent()
	var preview: CheckBox = view.find_children("*", "CheckBox", true, false).filter(
		func(box: CheckBox) -> bool: return box.text == "Preview"
	)[0]
	preview.button_pressed = true
	_expect(await _is_blurred(settings), "the camera's preview is blurred")
	get_viewport().get_texture().get_image().save_png("res://editor-preview.png")
	preview.button_pressed = false


func _test_keys() -> void:
	print("test_keys")
	await _select(_scene.get_node("AnimationPlayer"))
	await _select(_lens)
	for property: Dictionary in _lens.get_property_list():
		if property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE and property.usage & PROPERTY_USAGE_EDITOR:
			_expect(_control_of(property.name).keying, "%s has a key" % property.name)
	get_viewport().get_texture().get_image().save_png("res://editor-keys.png")


func _values_of(settings: Object) -> Array:
	return settings.get_property_list().map(func(property: Dictionary) -> Variant: return settings.get(property.name))


func _test_undo(settings: Object) -> void:
	print("test_undo")
	settings.set(&"cats_eye", 0.123)
	settings.set(&"tilt", Vector2(1.0, 2.0))
	await _select(settings)
	var history: UndoRedo = get_undo_redo().get_history_undo_redo(get_undo_redo().get_object_history_id(settings))
	for edit: Array in [[&"look", "mirror lens"], [&"load_from_file", "res://tests/settings-1.json"]]:
		var before: Array = _values_of(settings)
		await _enter(edit[0], edit[1])
		var after: Array = _values_of(settings)
		history.undo()
		_expect(after != before and _values_of(settings) == before, "undo takes back " + edit[1])
		history.redo()
		_expect(_values_of(settings) == after, "redo brings back " + edit[1])
		history.undo()
		await _draw(3)


func _test_controls_follow_the_modes(settings: Object) -> void:
	print("test_controls_follow_the_modes")
	await _select(settings)
	var all: Array[StringName] = [
		&"focus_distance", &"focus_node", &"autofocus_time", &"tilt", &"horizon_radius", &"f_stop", &"sharp_from",
	]
	for step: Array in [
		[&"focus_mode", PhasorLens.FocusMode.NODE, [&"focus_distance", &"focus_node", &"tilt", &"horizon_radius"]],
		[&"blur_from", PhasorLens.BlurFrom.F_STOP, [&"focus_distance", &"focus_node", &"tilt", &"f_stop"]],
		[&"focus_mode", PhasorLens.FocusMode.AUTOMATIC, [&"autofocus_time", &"tilt", &"f_stop"]],
		[&"blur_from", PhasorLens.BlurFrom.RANGES, [&"sharp_from"]],
	]:
		await _enter(step[0], step[1])
		var shown: Array = all.filter(func(property: StringName) -> bool: return _control_of(property) != null)
		_expect(shown == step[2], "after %s, the controls are %s" % [step.slice(0, 2), shown])


func _test_nothing_of_the_mount_is_saved() -> void:
	print("test_nothing_of_the_mount_is_saved")
	EditorInterface.save_scene_as("res://saved.tscn", false)
	await _draw(2)
	var text: String = FileAccess.get_file_as_string("res://saved.tscn")
	_expect("horizon_radius = 30.0" in text, "a property that is not shown is still saved")
	_expect("Compositor" not in text and "_phasor" not in text, "the scene has only the node")
