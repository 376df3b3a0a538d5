//! What every vehicle offers, and what its folder must supply for that.

use std::sync::Arc;

use crate::parameter::Tunable;
use crate::{
    Actuators, ApparentWind, Freedoms, Guidance, Lattice, Launch, Load, Parameter, Plant, Profile,
    TICK,
};

/// One kind of vehicle, with the usual values or a profile file's. Its copies share those values.
#[derive(Clone)]
pub struct Vehicle {
    profile: Arc<Profile>,
    design: Arc<dyn AnyDesign>,
}

impl Vehicle {
    pub(crate) fn usual<D: Design>() -> Self {
        let vehicle = D::default().with(D::profile(), &[]);
        match Lattice::new(D::LATTICE) {
            Ok(lattice) => vehicle.docked_as(lattice),
            Err(_) => vehicle,
        }
    }

    /// The facts that the compiler and the supervisor plan with.
    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    /// What steers it, afloat and in a dry run alike.
    pub fn guidance(&self) -> Box<dyn Guidance> {
        self.design.new_guidance(&self.profile)
    }

    /// What stands in for it in a dry run.
    pub fn plant(&self, launch: &Launch) -> Box<dyn Plant> {
        self.design.new_plant(&self.profile, launch)
    }

    /// Its equations, if its actuators' values alone say what force it has.
    pub fn dynamics(&self) -> Option<&dyn Dynamics> {
        self.design.equations()
    }

    /// Every number that a profile file can set.
    pub fn parameters(&self) -> Vec<Parameter> {
        [self.design.parameters(), self.profile.parameters()].concat()
    }

    /// The same kind with these values, each brought into its range.
    pub fn with(&self, values: &[(&str, f64)]) -> Self {
        let in_range = |Parameter { key, range, .. }| {
            let &(_, value) = values.iter().rfind(|(given, _)| *given == key)?;
            Some((key, value.max(*range.start()).min(*range.end())))
        };
        let values: Vec<_> = self.parameters().into_iter().filter_map(in_range).collect();
        self.design.with(Profile::clone(&self.profile), &values)
    }

    /// The same boats docked in another lattice, with the battery and the distances that suit it.
    pub fn docked_as(&self, lattice: Lattice) -> Self {
        let mut profile = Profile::clone(&self.profile);
        self.design.dock(lattice, &mut profile);
        self.design.with(profile, &[])
    }
}

/// A hull's equations of motion, which its plant follows and its guidance predicts with.
pub trait Dynamics {
    /// What acts on it at these velocities through the water.
    fn load(&self, speeds: Freedoms, actuators: Actuators, wind: ApparentWind) -> Load;

    /// The velocities one tick on.
    fn next_speeds(&self, speeds: Freedoms, actuators: Actuators, wind: ApparentWind) -> Freedoms {
        speeds.accelerated(self.load(speeds, actuators, wind), TICK)
    }

    /// The keys of its drag coefficients, each with the manoeuvre that shows it.
    fn drags(&self) -> &'static [(&'static str, &'static str)];
}

/// What a vehicle's folder supplies, beside its table of numbers.
pub(crate) trait Design: Tunable + Copy + Default + Send + Sync + 'static {
    /// The usual lattice, if it is made of docked boats.
    const LATTICE: &[&str] = &[];

    fn profile() -> Profile;

    /// Sets the usual values that depend on the lattice.
    fn fit(&self, _: &Lattice, _: &mut Profile) {}

    /// Fills in the top speed, and whatever else follows from the numbers.
    fn derive(&self, profile: &mut Profile);
    fn guidance(self, profile: &Profile) -> Box<dyn Guidance>;
    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant>;

    fn dynamics(&self) -> Option<&dyn Dynamics> {
        None
    }
}

/// A [`Design`] whose type is not known.
trait AnyDesign: Tunable + Send + Sync {
    fn new_guidance(&self, profile: &Profile) -> Box<dyn Guidance>;
    fn new_plant(&self, profile: &Profile, launch: &Launch) -> Box<dyn Plant>;
    fn equations(&self) -> Option<&dyn Dynamics>;
    fn with(&self, profile: Profile, values: &[(&str, f64)]) -> Vehicle;
    fn dock(&self, lattice: Lattice, profile: &mut Profile);
}

impl<D: Design> AnyDesign for D {
    fn new_guidance(&self, profile: &Profile) -> Box<dyn Guidance> {
        self.guidance(profile)
    }

    fn new_plant(&self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        self.plant(profile, launch)
    }

    fn equations(&self) -> Option<&dyn Dynamics> {
        self.dynamics()
    }

    fn with(&self, mut profile: Profile, values: &[(&str, f64)]) -> Vehicle {
        let mut design = *self;
        for &(key, value) in values {
            design.set(key, value);
            profile.set(key, value);
        }
        design.derive(&mut profile);
        profile.leave_room_to_turn(|key| values.iter().any(|it| it.0 == key));
        Vehicle {
            profile: Arc::new(profile),
            design: Arc::new(design),
        }
    }

    fn dock(&self, lattice: Lattice, profile: &mut Profile) {
        if !D::LATTICE.is_empty() {
            self.fit(&lattice, profile);
            profile.lattice = Some(lattice);
        }
    }
}
