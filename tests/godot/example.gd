extends "suite.gd"
## Runs the example as a player would, and saves screenshots.

const Example := preload("res://example/example.gd")

var _last := PackedByteArray()


func _shoot(name: String, frame_count: int = 2) -> void:
	await frames(frame_count)
	var picture: Image = root.get_texture().get_image()
	picture.save_png("res://%s.png" % name)
	var below_the_help: PackedByteArray = picture.get_region(Rect2i(0, 40, 480, 230)).get_data()
	expect(below_the_help != _last, name + " changes the picture")
	_last = below_the_help


func _press(code: Key) -> void:
	var event := InputEventKey.new()
	event.keycode = code
	event.pressed = true
	root.push_input(event)


func test_example() -> void:
	Engine.time_scale = 0.0
	var example: Example = (load("res://example/example.tscn") as PackedScene).instantiate()
	root.add_child(example)
	await _shoot("msaa", 4)
	_press(KEY_SPACE)
	await _shoot("godots-own")
	_press(KEY_SPACE)
	await _shoot("sharp")
	_press(KEY_SPACE)
	_press(KEY_T)
	await _shoot("glass-as-opaque")
	_press(KEY_T)
	_press(KEY_5)
	await _shoot("six-blades")
	_press(KEY_1)
	_press(KEY_P)
	(example.get_node("AnimationPlayer") as AnimationPlayer).seek(3.0, true)
	await _shoot("pulled")
	root.msaa_3d = Viewport.MSAA_DISABLED
	root.use_taa = true
	await _shoot("taa", 12)
	root.use_taa = false
	root.size = Vector2i(701, 433)
	await _shoot("resized", 3)
	root.scaling_3d_mode = Viewport.SCALING_3D_MODE_FSR
	root.scaling_3d_scale = 0.6
	await _shoot("scaled")
