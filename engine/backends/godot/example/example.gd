extends Node3D
## Keys for trying the lens. The node PhasorLens itself needs none of this.

enum Blur { PHASOR, GODOT, NONE }

const LOOKS: Array[String] = [
	"plain", "portrait", "cinema anamorphic", "vintage soap bubble", "petzval", "six blades", "mirror lens",
	"miniature",
]

var blur: Blur = Blur.PHASOR:
	set(value):
		blur = value
		lens.enabled = blur == Blur.PHASOR
		_camera.attributes = _godots_blur() if blur == Blur.GODOT else null

var _seconds: float = 0.0

@onready var lens: PhasorLens = $PhasorLens
@onready var _player: AnimationPlayer = $AnimationPlayer
@onready var _camera: Camera3D = $Camera
@onready var _help: Label = $Help


func _process(delta: float) -> void:
	_seconds += delta
	_camera.look_at_from_position(Vector3(0.5 * sin(_seconds / 4.0), 0.75, 3.6), Vector3(0, 0.85, 0))
	_help.text = "Space: blur by %s    1 to 8: %s    T: glass %s    P: pull focus    Click: focus" % [
		["Phasor", "Godot", "nothing"][blur], lens.look, "apart" if lens.separate_transparency else "as opaque",
	]


func _unhandled_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	var key := event as InputEventKey
	if click != null and click.pressed:
		lens.focus_mode = PhasorLens.FocusMode.AUTOMATIC
		lens.autofocus_point = (click.position / get_viewport().get_visible_rect().size).clampf(0.0, 1.0)
	elif key != null and key.pressed:
		if key.keycode == KEY_SPACE:
			blur = (blur + 1) % Blur.size() as Blur
		elif key.keycode == KEY_T:
			lens.separate_transparency = not lens.separate_transparency
		elif key.keycode == KEY_P:
			lens.focus_mode = PhasorLens.FocusMode.DISTANCE
			_player.play(&"pull")
		elif key.keycode >= KEY_1 and key.keycode < KEY_1 + LOOKS.size():
			lens.look = LOOKS[key.keycode - KEY_1]


## As near to the same lens as Godot's ramps come. An amount of 1 is a radius of 64 pixels.
func _godots_blur() -> CameraAttributes:
	var attributes := CameraAttributesPractical.new()
	attributes.dof_blur_amount = lens.horizon_radius * get_viewport().get_visible_rect().size.y / 1080.0 / 64.0
	attributes.dof_blur_far_enabled = true
	attributes.dof_blur_far_distance = 3.8
	attributes.dof_blur_far_transition = 6.0
	attributes.dof_blur_near_enabled = true
	attributes.dof_blur_near_distance = 3.2
	attributes.dof_blur_near_transition = 1.5
	return attributes
