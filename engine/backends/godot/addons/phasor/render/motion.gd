@tool
extends RefCounted
## Gives one eye's blurred pixels the motion that TAA and FSR 2 need. shaders/godot/motion.glsl says why.

const Core := preload("core.gd")
const Filters := preload("filters.gd")
const Resources := preload("resources.gd")

var _filters: Filters
var _view: int
var _tile_count: Vector2i
var _blurred_shares: RID
var _sums: RID
var _spread_sums: RID
## As in motion.glsl.
var _constants: Array[float] = []
var _last_camera: Transform3D
var _last_projection: Projection


func _init(filters: Filters, resources: Resources, size: Vector2i, view: int) -> void:
	_filters = filters
	_view = view
	_tile_count = Vector2i((size / Filters.GROUP).ceil())
	_blurred_shares = resources.create_image(Resources.ONE_FLOAT, size)
	_sums = resources.create_image(RenderingDevice.DATA_FORMAT_R32G32B32A32_SFLOAT, _tile_count)
	_spread_sums = resources.create_image(RenderingDevice.DATA_FORMAT_R32G32B32A32_SFLOAT, _tile_count)


func follow_camera(camera: Transform3D, projection: Projection, sharp_depth: float, is_upscaled: bool) -> void:
	if _constants.is_empty():
		_last_camera = camera
		_last_projection = projection
	# Jitter is no motion, so the last frame is given this one's.
	for column: int in [2, 3]:
		for row: int in 2:
			_last_projection[column][row] = projection[column][row]
	var matrix: Projection = _last_projection * Projection(_last_camera.affine_inverse() * camera) * projection.inverse()
	_constants = Core.by_columns(matrix)
	_constants.append_array([sharp_depth, float(is_upscaled), 0.0, 0.0])
	_last_camera = camera
	_last_projection = projection


## While Godot's colour is still sharp.
func measure(buffers: RenderSceneBuffersRD, blurred: RID) -> void:
	var sampled: Array[RID] = [
		buffers.get_color_layer(_view), blurred, buffers.get_depth_layer(_view), buffers.get_velocity_layer(_view),
	]
	_filters.run("sum_motion", sampled, [_blurred_shares, _sums], buffers.get_internal_size(), _constants)
	_filters.run("spread_motion", [_sums], [_spread_sums], _tile_count)


## Once it is blurred.
func give(buffers: RenderSceneBuffersRD) -> void:
	_filters.run(
		"give_motion", [_spread_sums, _blurred_shares, buffers.get_depth_layer(_view)],
		[buffers.get_velocity_layer(_view), buffers.get_color_layer(_view)], buffers.get_internal_size(), _constants
	)
