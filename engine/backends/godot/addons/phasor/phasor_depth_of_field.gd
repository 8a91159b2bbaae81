@tool
class_name PhasorDepthOfField
extends PhasorSettings
## Depth of field as a compositor effect. The node [PhasorLens] does the same, and can be keyed in an animation.
##
## Add one to the [Compositor] of a [WorldEnvironment] or a [Camera3D]. It needs the Forward+ renderer.

const _Core := preload("render/core.gd")
const _Director := preload("scene/director.gd")
const _Renderer := preload("render/renderer.gd")
const _Watcher := preload("scene/watcher.gd")

var _watcher: _Watcher
var _director: _Director
var _renderer: _Renderer
## The main thread's warnings that still stand. Each is given once, and again only after it has been mended.
var _warned: Array[String] = []
## The same for the render thread, by render buffers. A bad value that changes gives no new warning.
var _failing: Dictionary[int, bool] = {}


func _init() -> void:
	access_resolved_color = true
	access_resolved_depth = true
	# A resource may be loaded on any thread.
	_connect.call_deferred()


func _connect() -> void:
	RenderingServer.frame_pre_draw.connect(_before_frame)


## Returns why this platform or renderer cannot run the effect, or nothing if it can.
static func find_obstacle() -> String:
	if not ClassDB.class_exists(_Core.CLASS_NAME):
		return "its library is not loaded, and addons/phasor/bin has one only for Linux and Windows"
	match RenderingServer.get_current_rendering_method():
		"gl_compatibility":
			return "the Compatibility renderer has no compute shaders; choose Forward+"
		"mobile":
			return "the Mobile renderer's colour cannot be written by compute shaders; choose Forward+"
	return "" if RenderingServer.get_rendering_device() != null else "Godot has no rendering device"


func _before_frame() -> void:
	if _director == null:
		if not enabled or Engine.get_main_loop() is not SceneTree:
			return
		var obstacle: String = find_obstacle()
		if not obstacle.is_empty():
			_warn({"obstacle": "there is no depth of field, because " + obstacle})
			return
		_watcher = _Watcher.shared()
		_director = _Director.new(_watcher)
		_renderer = _Renderer.new()
	RenderingServer.call_on_render_thread(_renderer.take.bind(_director.direct(self, _find_holders())))
	RenderingServer.call_on_render_thread(_ask_for_callback.bind(separate_transparency))
	_warn(_director.remarks)


## The cameras to blur, each with the node that gives it this effect. Godot does not tell an effect where it is used.
func _find_holders() -> Dictionary[Camera3D, Node]:
	var holders: Dictionary[Camera3D, Node] = {}
	for node: Node in _watcher.compositor_holders():
		var compositor: Compositor = node.get(&"compositor")
		if compositor.compositor_effects.has(self):
			for camera: Camera3D in _watcher.cameras_for(node, self):
				if _watcher.holder_for(camera) == node:
					holders[camera] = node
	return holders


func _warn(remarks: Dictionary[String, String]) -> void:
	for topic: String in remarks:
		if not _warned.has(topic):
			push_warning("Phasor: ", remarks[topic], ".")
	_warned = remarks.keys()


# An effect has one callback, and a sheet needs two. So the first moves the callback to after the transparent pass, and
# the second moves it back. Setting effect_callback_type would do that too, but would rebuild the inspector each time.
func _ask_for_callback(is_before_transparency: bool) -> void:
	var type := RenderingServer.COMPOSITOR_EFFECT_CALLBACK_TYPE_POST_TRANSPARENT
	if is_before_transparency:
		type = RenderingServer.COMPOSITOR_EFFECT_CALLBACK_TYPE_PRE_TRANSPARENT
	RenderingServer.compositor_effect_set_callback(get_rid(), type, _render_callback)


func _render_callback(callback_type: int, data: RenderData) -> void:
	if _renderer == null:
		return
	var was_waiting: bool = _renderer.is_waiting_for_sheet()
	var fault: String = _renderer.render(data, callback_type == EFFECT_CALLBACK_TYPE_PRE_TRANSPARENT)
	if was_waiting != _renderer.is_waiting_for_sheet():
		_ask_for_callback(was_waiting)

	var key: int = data.get_render_scene_buffers().get_instance_id()
	if fault.is_empty():
		_failing.erase(key)
		return
	if _failing.is_empty():
		push_warning("Phasor: there is no depth of field, because ", fault, ".")
	_failing[key] = true
