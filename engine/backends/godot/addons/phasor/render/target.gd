@tool
extends RefCounted
## The effect on one viewport's render buffers, for each of its eyes.

const Core := preload("core.gd")
const Executor := preload("executor.gd")
const Filters := preload("filters.gd")
const Motion := preload("motion.gd")
const Pipelines := preload("pipelines.gd")
const Resources := preload("resources.gd")
const Sheet := preload("sheet.gd")
const Shot := preload("../scene/shot.gd")
## Past `sharp_within`, the blur fades in up to this many times as far, so that a wall which crosses it has no seam.
const FADE: float = 1.1


class Eye:
	var frame: Dictionary
	var output: RID
	## Null unless transparent things are blurred apart.
	var sheet: Sheet
	## Null unless TAA or FSR 2 follows.
	var motion: Motion
	## Godot's depths from which things stay sharp, and from which they begin to. No depth is above 1.
	var sharp_depth: float
	var fading_depth: float


## Frames since this was last drawn in.
var idle_frames: int = 0

var _core := Core.new()
var _filters := Filters.new()
var _pipelines: Pipelines
var _executor: Executor
var _shot: Shot
## What the executor was made for.
var _setup: Array = []
var _size: Vector2i
var _depth_samples: int = 1
var _eyes: Array[Eye] = []
## With a sheet or `sharp_within`: a copy of the depth, with one sample.
var _plain_depth: RID
## With `sharp_within`: the colour and the depth without what stays sharp.
var _painted_out: Array[RID] = []


func _init(pipelines: Pipelines) -> void:
	_pipelines = pipelines


## Plans the frame, and makes all that it needs. Returns why it cannot be drawn, or nothing. It touches no picture.
func prepare(shot: Shot, buffers: RenderSceneBuffersRD, camera: RenderSceneData) -> String:
	_core.fault = ""
	_shot = shot
	var features: int = Core.Feature.DOF | Core.Feature.APERTURE
	features |= Core.Feature.SHEET if shot.has_sheet else 0
	features |= Core.Feature.ALPHA if _blurs_alpha(buffers) else 0
	var samples: int = 1 << buffers.get_texture_samples()
	_fit(buffers, features, 1 if _copies_depth() else samples)
	if not _core.fault.is_empty():
		return _core.fault
	if not _executor.resources.is_whole:
		return "the graphics device has too little memory"
	for view: int in _eyes.size():
		var projection: Projection = camera.get_view_projection(view)
		var numbers: Dictionary[String, float] = shot.numbers_for(camera.get_cam_transform(), projection, _size)
		numbers["view"] = view
		# TAA and FXAA come after this effect, so only MSAA has mixed any pixel yet.
		numbers["unmix_edges"] = float(samples > 1)
		var eye: Eye = _eyes[view]
		eye.sharp_depth = _depth_at(shot.sharp_within, projection)
		eye.fading_depth = _depth_at(FADE * shot.sharp_within, projection)
		if eye.motion != null:
			eye.motion.follow_camera(camera.get_cam_transform(), projection, eye.fading_depth, _is_upscaled(buffers))
		eye.frame = _core.plan_frame(shot, numbers, projection, _size)
		if _core.fault.is_empty():
			_executor.compile(eye.frame, features, _depth_samples)
	_compile_filters(buffers)
	return _core.fault


func set_opaque_aside(buffers: RenderSceneBuffersRD) -> void:
	for eye: Eye in _eyes:
		eye.sheet.set_opaque_aside(buffers)


func draw(buffers: RenderSceneBuffersRD) -> void:
	for view: int in _eyes.size():
		var eye: Eye = _eyes[view]
		var picture: RID = buffers.get_color_layer(view)
		var depth: RID = buffers.get_depth_layer(view)
		if _copies_depth():
			depth = _plain_depth
			_filters.copy_depth(buffers, view, depth)
		# By their numbers in the plan.
		var images: Array[RID] = [picture, buffers.get_depth_layer(view, true) if _depth_samples > 1 else depth, eye.output]
		if eye.sheet != null:
			eye.sheet.take(buffers, depth, _shot.clear_colour)
			images = [eye.sheet.frame, eye.sheet.frame_depth, eye.output, eye.sheet.colour, eye.sheet.depth]
		if _shot.sharp_within > 0.0:
			_filters.run("paint_out", images.slice(0, 2), _painted_out, _size, [eye.sharp_depth, 0.0, 0.0, 0.0])
			images = _painted_out + images.slice(2)
		_executor.run(eye.frame, images)
		if eye.motion != null:
			eye.motion.measure(buffers, eye.output)
		var constants: Array[float] = [eye.sharp_depth, eye.fading_depth, float(_blurs_alpha(buffers)), 0.0]
		_filters.run("finish", [eye.output, depth], [picture], _size, constants)
		if eye.motion != null:
			eye.motion.give(buffers)


func _compile_filters(buffers: RenderSceneBuffersRD) -> void:
	var names: Array[String] = ["finish"]
	if _copies_depth():
		names.append(Filters.depth_copier(buffers))
	if _shot.has_sheet:
		names.append_array(["copy_colour", "take_sheet"])
		_filters.compile_canvas(_pipelines, _core, buffers)
	if _shot.sharp_within > 0.0:
		names.append("paint_out")
	if _eyes[0].motion != null:
		names.append_array(["sum_motion", "spread_motion", "give_motion"])
	_filters.compile(_pipelines, _core, names)


func _copies_depth() -> bool:
	return _shot.has_sheet or _shot.sharp_within > 0.0


static func _is_upscaled(buffers: RenderSceneBuffersRD) -> bool:
	return buffers.get_scaling_3d_mode() == RenderingServer.VIEWPORT_SCALING_3D_MODE_FSR2


## FSR 2 has its own use for alpha, and gives an opaque picture.
func _blurs_alpha(buffers: RenderSceneBuffersRD) -> bool:
	return _shot.has_alpha and not _is_upscaled(buffers)


static func _depth_at(distance: float, projection: Projection) -> float:
	var clip: Vector4 = projection * Vector4(0.0, 0.0, -distance, 1.0)
	return clip.z / clip.w if distance > 0.0 else 2.0


## Makes the plan and its memory again if what they were made for has changed.
func _fit(buffers: RenderSceneBuffersRD, features: int, depth_samples: int) -> void:
	var size: Vector2i = buffers.get_internal_size()
	var has_history: bool = _is_upscaled(buffers) or buffers.get_use_taa()
	var setup: Array = [
		size, buffers.get_view_count(), features, _shot.quality, depth_samples, _shot.sharp_within > 0.0, has_history,
	]
	if setup == _setup:
		return
	var plan: Dictionary = _core.create_plan(features, size, _shot.quality, depth_samples)
	if not _core.fault.is_empty():
		return
	var earlier: Executor = _executor
	_executor = Executor.new(_pipelines, _core, plan)
	var resources: Resources = _executor.resources
	if earlier != null and earlier.resources.is_whole and resources.is_whole:
		resources.inherit_state(earlier.resources.objects)
	_setup = setup
	_size = size
	_depth_samples = depth_samples
	if _copies_depth():
		_plain_depth = resources.create_image(Resources.ONE_FLOAT, size)
	if _shot.sharp_within > 0.0:
		_painted_out = [resources.create_image(Resources.HALVES, size), resources.create_image(Resources.ONE_FLOAT, size)]
	_eyes.clear()
	for view: int in buffers.get_view_count():
		var eye := Eye.new()
		eye.output = resources.create_image(Resources.HALVES, size) if view == 0 or _shot.has_sheet else _eyes[0].output
		if _shot.has_sheet:
			eye.sheet = Sheet.new(_filters, resources, size, view, eye.output)
		if has_history:
			eye.motion = Motion.new(_filters, resources, size, view)
		_eyes.append(eye)
