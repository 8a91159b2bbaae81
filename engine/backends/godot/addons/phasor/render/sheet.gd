@tool
extends RefCounted
## Catches what Godot's transparent pass draws for one eye, apart from the opaque scene and whatever its materials are.

const Filters := preload("filters.gd")
const Resources := preload("resources.gd")

## After `take`, these four are what the plan is given.
var frame: RID
var frame_depth: RID
var colour: RID
var depth: RID

var _filters: Filters
var _view: int
## This is needed only until then.
var _opaque: RID


## `spare` is an image of halves, which is not otherwise used from `set_opaque_aside` to `take`.
func _init(filters: Filters, resources: Resources, size: Vector2i, view: int, spare: RID) -> void:
	_filters = filters
	_view = view
	_opaque = spare
	frame = resources.create_image(Resources.HALVES, size)
	colour = resources.create_image(Resources.HALVES, size)
	frame_depth = resources.create_image(Resources.ONE_FLOAT, size)
	depth = resources.create_image(Resources.ONE_FLOAT, size)


func set_opaque_aside(buffers: RenderSceneBuffersRD) -> void:
	_filters.run("copy_colour", [buffers.get_color_layer(_view)], [_opaque], buffers.get_internal_size())
	_filters.copy_depth(buffers, _view, frame_depth)
	_filters.lay_canvas(_opaque, buffers, _view)


## `last_depth` is a copy from after the transparent pass. This also leaves in Godot's colour the sharp picture that
## Godot would have drawn.
func take(buffers: RenderSceneBuffersRD, last_depth: RID, clear_colour: Color) -> void:
	_filters.run(
		"take_sheet", [_opaque, frame_depth, last_depth], [buffers.get_color_layer(_view), frame, colour, depth],
		buffers.get_internal_size(), [clear_colour.r, clear_colour.g, clear_colour.b, 0.0]
	)
