//! The host's arrays, into which agents and the background crowd are read.

use std::ptr;

use glam::{Vec2, Vec3};

use super::activity::ThrongAgentActivity;
use super::agent::ThrongAgentState;
use super::pointers::{ArrayOutput, init_def, read_def, read_optional_def};
use super::status::ThrongStatus;
use super::values::{Enum, ThrongAgentId, ThrongVec2, ThrongVec3, c_enum};
use crate::{Axes, Placement, Result};

/// An engine's axes and unit, and the way that its models face.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongAxes {
    /// Unity's: the plane is (x, z), y is up, and models face +z.
    Unity = 0,
    /// Unreal's: the plane is (X, -Y), Z is up, the unit is the centimetre, and models face +X.
    Unreal = 1,
    /// Those of glTF and Godot: the plane is (x, -z), y is up, and models face +z.
    Gltf = 2,
    /// The library's own: the plane is (x, y), z is up, and models face +x.
    Throng = 3,
}

c_enum!(ThrongAxes = Axes: Unity, Unreal, Gltf, Throng);

/// A model-to-world matrix: the model's x, y and z axes and then its position, as four numbers each. Unity's
/// `Matrix4x4` and Unreal's `FMatrix44f` lie in memory like this.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongMatrix {
    pub elements: [f32; 16],
}

/// How positions and headings become matrices.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongTransformDef {
    /// Set by `throng_transform_def_init`.
    pub size: u32,
    /// A `ThrongAxes`. Default `THRONG_AXES_UNITY`.
    pub axes: u32,
    /// Added to every position, in those axes and their unit, each -1,000,000,000 to 1,000,000,000: the ground's
    /// origin, and the height of the model's pivot. All 0 at first.
    pub offset: ThrongVec3,
    /// Stretches the model along its own axes, each -1,000,000 to 1,000,000. All 1 at first.
    pub scale: ThrongVec3,
}

impl Default for ThrongTransformDef {
    fn default() -> Self {
        let (size, axes) = (size_of::<Self>() as u32, ThrongAxes::from(Axes::default()) as u32);
        Self { size, axes, offset: Vec3::ZERO.into(), scale: Vec3::ONE.into() }
    }
}

/// The host's arrays for `throng_agents_read`, an element per agent. Those left null are skipped.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAgentBuffers {
    /// Set by `throng_agent_buffers_init`.
    pub size: u32,
    /// How many elements each array has room for. Default 0.
    pub capacity: u32,
    /// Each agent's id.
    pub ids: *mut ThrongAgentId,
    /// The host's value for it.
    pub user_data: *mut u64,
    /// In metres, interpolated between the last two inner steps.
    pub positions: *mut ThrongVec3,
    /// In m/s.
    pub velocities: *mut ThrongVec2,
    /// The unit vector that it faces along, interpolated like the position.
    pub headings: *mut ThrongVec2,
    /// How its walk stands.
    pub states: *mut ThrongAgentState,
    /// The matrix to draw it with.
    pub transforms: *mut ThrongMatrix,
    /// How those matrices are made. Default null: the default def.
    pub transform_def: *const ThrongTransformDef,
    /// What it is doing, for an animator.
    pub activities: *mut ThrongAgentActivity,
}

impl Default for ThrongAgentBuffers {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            capacity: 0,
            ids: ptr::null_mut(),
            user_data: ptr::null_mut(),
            positions: ptr::null_mut(),
            velocities: ptr::null_mut(),
            headings: ptr::null_mut(),
            states: ptr::null_mut(),
            transforms: ptr::null_mut(),
            transform_def: ptr::null(),
            activities: ptr::null_mut(),
        }
    }
}

/// The checked arrays. Writes past their capacity do nothing.
pub(super) struct Columns {
    pub capacity: usize,
    pub wants_more_than_poses: bool,
    pub wants_activities: bool,
    pub activities: ArrayOutput<ThrongAgentActivity>,
    ids: ArrayOutput<u64>,
    user_data: ArrayOutput<u64>,
    positions: ArrayOutput<ThrongVec3>,
    velocities: ArrayOutput<ThrongVec2>,
    headings: ArrayOutput<ThrongVec2>,
    states: ArrayOutput<ThrongAgentState>,
    transforms: ArrayOutput<ThrongMatrix>,
    placement: Option<Placement>,
}

impl Columns {
    pub unsafe fn new(buffers: *const ThrongAgentBuffers) -> Result<Self> {
        unsafe {
            let buffers = read_def("buffers", buffers)?;
            let ThrongAgentBuffers { capacity, ids, user_data, velocities, states, transforms, .. } = buffers;
            let def = read_optional_def("transform_def", buffers.transform_def)?;
            let axes = ThrongAxes::decode("axes", def.axes)?.into();
            let placement = Placement::new(axes, def.offset.into(), def.scale.into())?;
            Ok(Self {
                capacity: capacity as usize,
                wants_more_than_poses: !(ids.is_null()
                    && user_data.is_null()
                    && velocities.is_null()
                    && states.is_null()),
                wants_activities: !buffers.activities.is_null(),
                activities: ArrayOutput::optional("activities", buffers.activities, capacity)?,
                ids: ArrayOutput::optional("ids", ids, capacity)?,
                user_data: ArrayOutput::optional("user_data", user_data, capacity)?,
                positions: ArrayOutput::optional("positions", buffers.positions, capacity)?,
                velocities: ArrayOutput::optional("velocities", velocities, capacity)?,
                headings: ArrayOutput::optional("headings", buffers.headings, capacity)?,
                states: ArrayOutput::optional("states", states, capacity)?,
                transforms: ArrayOutput::optional("transforms", transforms, capacity)?,
                placement: (!transforms.is_null()).then_some(placement),
            })
        }
    }

    #[inline(always)]
    pub fn write_pose(&self, index: usize, position: Vec3, heading: Vec2) {
        self.positions.write(index, position.into());
        self.headings.write(index, heading.into());
        if let Some(placement) = &self.placement {
            self.transforms
                .write(index, ThrongMatrix { elements: placement.matrix(position, heading).to_cols_array() });
        }
    }

    #[inline(always)]
    pub fn write_rest(&self, index: usize, id: u64, user_data: u64, velocity: Vec2, state: ThrongAgentState) {
        self.ids.write(index, id);
        self.user_data.write(index, user_data);
        self.velocities.write(index, velocity.into());
        self.states.write(index, state);
    }
}

/// Sets every array in `buffers` to null. `size` is `sizeof *buffers`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_buffers_init(buffers: *mut ThrongAgentBuffers, size: u32) -> ThrongStatus {
    unsafe { init_def(buffers, size) }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_transform_def_init(def: *mut ThrongTransformDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}
