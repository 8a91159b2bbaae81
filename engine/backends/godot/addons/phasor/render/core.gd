@tool
extends RefCounted
## The planner in the add-on's library. It is called by name, so that the scripts load even where the library does not.

## As in phasor_feature.
enum Feature { DOF = 1, ALPHA = 4, APERTURE = 128, SHEET = 256 }

const CLASS_NAME: StringName = &"PhasorCore"
const Shot := preload("../scene/shot.gd")

## Why the first call since this was last emptied failed. Until then, later calls do nothing.
var fault: String = ""

var _native: Object = ClassDB.instantiate(CLASS_NAME)


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_native.free()


## Returns the `resources` and the `steps` of <phasor/plan.h>.
func create_plan(features: int, size: Vector2i, quality: int, depth_samples: int) -> Dictionary:
	return _ask(&"create_plan", [features, size.x, size.y, quality, depth_samples], {})


## The SPIR-V of one of the plan's shaders, or of the add-on's own.
func shader_code(name: String) -> PackedByteArray:
	return _ask(&"shader_code", [name], PackedByteArray())


## Returns the `kernel` of a kernel file, and of a settings file also its `fields` and its `aperture_image`.
func read_file(text: String) -> Dictionary:
	return _ask(&"read_file", [text], {})


## Returns the frame's `uploads`, `clears` and `passes`. `numbers` are named as in phasor_dof.
func plan_frame(shot: Shot, numbers: Dictionary[String, float], projection: Projection, size: Vector2i) -> Dictionary:
	_ask(&"reset_settings", [])
	_ask(&"set_projection", [PackedFloat32Array(by_columns(projection)).to_byte_array()])
	for name: String in numbers:
		_ask(&"set_number", [name, numbers[name]])
	if not shot.kernel.is_empty():
		_ask(&"set_kernel", [shot.kernel.to_byte_array()])
	if shot.aperture != null:
		_ask(&"set_aperture", [shot.aperture.get_width(), shot.aperture.get_height(), shot.aperture.get_data()])
	return _ask(&"plan_frame", [size.x, size.y, int(shot.has_sheet)], {})


static func by_columns(matrix: Projection) -> Array[float]:
	var numbers: Array[float] = []
	for column: int in 4:
		for row: int in 4:
			numbers.append(matrix[column][row])
	return numbers


func _ask(method: StringName, arguments: Array, on_failure: Variant = null) -> Variant:
	if fault.is_empty():
		var answer: Variant = _native.callv(method, arguments)
		if answer is not String:
			return answer
		fault = answer
	return on_failure
