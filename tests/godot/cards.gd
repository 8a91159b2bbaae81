extends "suite.gd"
## A scene for suites to measure: a white card at 3 m over the left of the picture, and a small light at 60 m on the right.

const SIZE := Vector2i(240, 108)
const FIELD_OF_VIEW: float = 10.0
const LIGHT := Vector2i(180, 54)
## With the focus on the card, and a horizon of 20 px.
const USUAL_RADIUS: float = 20.0 * (1.0 - 3.0 / 60.0)

var effect: PhasorDepthOfField
var lens: PhasorLens
var viewport: SubViewport
var camera: Camera3D


## In metres, of one pixel at a distance.
func _pixel_at(distance: float) -> float:
	return 2.0 * distance * tan(deg_to_rad(FIELD_OF_VIEW / 2.0)) / SIZE.y


func _place_of(pixel: Vector2, distance: float) -> Vector3:
	var centre: Vector2 = (pixel - SIZE / 2.0) * _pixel_at(distance)
	return Vector3(centre.x, -centre.y, -distance)


func _add_card(to: Node, pixels: Rect2, distance: float, colour: Color) -> MeshInstance3D:
	var quad := QuadMesh.new()
	quad.size = pixels.size * _pixel_at(distance)
	var material := StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.albedo_color = colour.linear_to_srgb()
	var card := MeshInstance3D.new()
	card.mesh = quad
	card.material_override = material
	card.position = _place_of(pixels.get_center(), distance)
	to.add_child(card)
	return card


func _add_cards(to: Viewport) -> void:
	_add_card(to, Rect2(-99, -99, 199, 300), 3.0, Color.WHITE).name = "Card"
	_add_card(to, Rect2(LIGHT - Vector2i.ONE, Vector2(2, 2)), 60.0, Color(100, 100, 100)).name = "Light"


func _add_view(size: Vector2i, inside: Viewport = root) -> SubViewport:
	var added: SubViewport = add_viewport(size, effect, inside)
	added.get_camera_3d().fov = FIELD_OF_VIEW
	return added


func _add_scene(size: Vector2i) -> SubViewport:
	var added: SubViewport = _add_view(size)
	_add_cards(added)
	return added


func _tune(settings: Object) -> void:
	settings.set(&"focus_distance", 3.0)
	settings.set(&"horizon_radius", 200.0)
	settings.set(&"near_limit", 400.0)
	settings.set(&"far_limit", 400.0)


## With the effect on the camera.
func _start() -> void:
	effect = PhasorDepthOfField.new()
	_tune(effect)
	viewport = _add_scene(SIZE)
	camera = viewport.get_camera_3d()


func _add_lens(to: Node) -> PhasorLens:
	var added := PhasorLens.new()
	_tune(added)
	added.tuned_focus = 3.0
	to.add_child(added, true)
	return added


## With a lens in the viewport, and perhaps no cards.
func _start_with_lens(has_cards: bool = true) -> void:
	effect = null
	viewport = _add_scene(SIZE) if has_cards else _add_view(SIZE)
	camera = viewport.get_camera_3d()
	lens = _add_lens(viewport)


## That of a disc of the same light and level, as a share of the height times SIZE.y.
func _radius(of: Viewport = viewport) -> float:
	var picture: Image = await picture_of(of)
	var scale: float = picture.get_height() / float(SIZE.y)
	var sum: float = 0.0
	for y: int in picture.get_height():
		for x: int in range(int(140 * scale), picture.get_width()):
			sum += picture.get_pixel(x, y).g
	return sqrt(sum / picture.get_pixelv(LIGHT * scale).g / PI) / scale


func _expect_radius(wanted: float, what: String, of: Viewport = viewport) -> void:
	expect_near(await _radius(of), wanted, 0.7, "the radius " + what)


func _expect_sharp_light(what: String, of: Viewport = viewport) -> void:
	await _expect_radius(sqrt(4.0 / PI), what, of)
