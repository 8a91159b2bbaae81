@tool
extends Node3D
## Builds the example's scenery: a path of stone lanterns under strings of lights, with a glass ball beside the first.

const BULB_COLOURS: Array[Color] = [Color("ffb35c"), Color("ff6a4d"), Color("ffd9a0"), Color("6fc4ff"), Color("9dff8a")]

var _stone := StandardMaterial3D.new()


func _ready() -> void:
	var grain := NoiseTexture2D.new()
	grain.noise = FastNoiseLite.new()
	grain.seamless = true
	grain.color_ramp = Gradient.new()
	grain.color_ramp.colors = [Color(0.3, 0.3, 0.28), Color(0.7, 0.68, 0.62)]
	_stone.albedo_texture = grain
	_stone.uv1_triplanar = true
	_stone.uv1_scale = Vector3.ONE * 4.0

	_add(_box(Vector3(60, 0.1, 80)), _paint(Color(0.04, 0.07, 0.04)), Vector3(0, -0.05, -30))
	_add_lantern(Vector3.ZERO)
	for index: int in 5:
		_add_lantern(Vector3(1.5 + 0.25 * index, 0, -2.5 - 3.0 * index))
		_add_lantern(Vector3(-1.6 - 0.3 * index, 0, -3.5 - 3.0 * index))
	_add_string(Vector3(-4, 2.5, -6), Vector3(5, 3.2, -14), 19)
	_add_string(Vector3(-9, 3.4, -20), Vector3(7, 2.6, -12), 21)
	_add_reeds(Vector3(0.55, 0, 1.9))
	_add_glass_ball(Vector3(-0.62, 0.62, 0.1))

	var moon := DirectionalLight3D.new()
	moon.light_color = Color(0.6, 0.7, 1.0)
	moon.light_energy = 0.5
	moon.rotation_degrees = Vector3(-30, -50, 0)
	add_child(moon)


func _add_lantern(foot: Vector3) -> void:
	_add(_cone(0.2, 0.25, 0.1), _stone, foot + Vector3(0, 0.05, 0))
	_add(_cone(0.08, 0.1, 0.42), _stone, foot + Vector3(0, 0.31, 0))
	_add(_cone(0.22, 0.12, 0.08), _stone, foot + Vector3(0, 0.56, 0))
	for index: int in 6:
		var outwards: Vector3 = Vector3(0, 0, 0.15).rotated(Vector3.UP, TAU * index / 6.0)
		_add(_box(Vector3(0.03, 0.22, 0.03)), _stone, foot + outwards + Vector3(0, 0.71, 0))
	_add(_cone(0.04, 0.32, 0.17), _stone, foot + Vector3(0, 0.9, 0))
	_add(_ball(0.05), _stone, foot + Vector3(0, 1.02, 0))
	_add(_ball(0.03), _glow(BULB_COLOURS[0], 30.0), foot + Vector3(0, 0.69, 0))
	var flame := OmniLight3D.new()
	flame.light_color = BULB_COLOURS[0]
	flame.light_energy = 0.35
	flame.omni_range = 2.0
	flame.position = foot + Vector3(0, 0.69, 0)
	add_child(flame)


func _add_string(from: Vector3, to: Vector3, count: int) -> void:
	for index: int in count:
		var along: float = index / (count - 1.0)
		var place: Vector3 = from.lerp(to, along) + Vector3.DOWN * sin(PI * along)
		_add(_ball(0.028), _glow(BULB_COLOURS[index % BULB_COLOURS.size()], 40.0), place)


func _add_reeds(foot: Vector3) -> void:
	var green: Material = _paint(Color(0.25, 0.4, 0.15))
	for index: int in 7:
		var height: float = 0.75 + 0.2 * sin(index * 2.4)
		var reed: Node3D = _add(_cone(0.002, 0.012, height), green, foot + Vector3(0.04 * index, height / 2.0, 0))
		reed.rotation.z = 0.2 * cos(index * 1.7)


func _add_glass_ball(centre: Vector3) -> void:
	var glass: StandardMaterial3D = _paint(Color(0.3, 0.8, 1.0, 0.3))
	glass.roughness = 0.15
	glass.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	glass.depth_draw_mode = BaseMaterial3D.DEPTH_DRAW_ALWAYS
	_add(_ball(0.17), glass, centre)
	_add(_cone(0.07, 0.13, centre.y - 0.15), _stone, Vector3(centre.x, (centre.y - 0.15) / 2.0, centre.z))


func _add(mesh: Mesh, material: Material, place: Vector3) -> Node3D:
	var instance := MeshInstance3D.new()
	instance.mesh = mesh
	instance.material_override = material
	instance.position = place
	add_child(instance)
	return instance


static func _paint(colour: Color) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = colour
	return material


static func _glow(colour: Color, energy: float) -> Material:
	var material: StandardMaterial3D = _paint(Color.BLACK)
	material.emission_enabled = true
	material.emission = colour
	material.emission_energy_multiplier = energy
	return material


static func _box(size: Vector3) -> Mesh:
	var mesh := BoxMesh.new()
	mesh.size = size
	return mesh


static func _ball(radius: float) -> Mesh:
	var mesh := SphereMesh.new()
	mesh.radius = radius
	mesh.height = 2.0 * radius
	mesh.radial_segments = 32 if radius > 0.04 else 10
	mesh.rings = 16 if radius > 0.04 else 5
	return mesh


## It has six sides.
static func _cone(top_radius: float, bottom_radius: float, height: float) -> Mesh:
	var mesh := CylinderMesh.new()
	mesh.top_radius = top_radius
	mesh.bottom_radius = bottom_radius
	mesh.height = height
	mesh.radial_segments = 6
	return mesh
