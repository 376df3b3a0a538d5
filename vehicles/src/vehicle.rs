//! What every vehicle offers, and what its folder must supply for that.

use crate::parameter::Tunable;
use crate::{
    Actuators, ApparentWind, Freedoms, Guidance, Lattice, Launch, Load, Parameter, Plant, Profile,
    TICK,
};

/// One kind of vehicle, with the usual values or a profile file's.
pub trait Vehicle: Send + Sync {
    /// The facts that the compiler and the supervisor plan with.
    fn profile(&self) -> &Profile;

    /// What steers it, afloat and in a dry run alike.
    fn guidance(&self) -> Box<dyn Guidance>;

    /// What stands in for it in a dry run.
    fn plant(&self, launch: &Launch) -> Box<dyn Plant>;

    /// Its equations, if its actuators' values alone say what force it has.
    fn dynamics(&self) -> Option<&dyn Dynamics>;

    /// Every number that a profile file can set.
    fn parameters(&self) -> Vec<Parameter>;

    /// The same kind with these values, each brought into its range.
    fn with(&self, values: &[(&str, f64)]) -> Box<dyn Vehicle>;

    /// The same boats docked in another lattice, with the battery and the distances that suit it.
    fn docked_as(&self, lattice: Lattice) -> Box<dyn Vehicle>;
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

struct Built<D> {
    profile: Profile,
    design: D,
}

pub(crate) fn usual<D: Design>() -> Box<dyn Vehicle> {
    let built = Built {
        profile: D::profile(),
        design: D::default(),
    };
    Lattice::new(D::LATTICE).map_or_else(|_| built.with(&[]), |lattice| built.docked_as(lattice))
}

impl<D: Design> Vehicle for Built<D> {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn guidance(&self) -> Box<dyn Guidance> {
        self.design.guidance(&self.profile)
    }

    fn plant(&self, launch: &Launch) -> Box<dyn Plant> {
        self.design.plant(&self.profile, launch)
    }

    fn dynamics(&self) -> Option<&dyn Dynamics> {
        self.design.dynamics()
    }

    fn parameters(&self) -> Vec<Parameter> {
        [self.design.parameters(), self.profile.parameters()].concat()
    }

    fn with(&self, values: &[(&str, f64)]) -> Box<dyn Vehicle> {
        let (mut profile, mut design) = (self.profile.clone(), self.design);
        for Parameter { key, range, .. } in self.parameters() {
            if let Some(&(_, value)) = values.iter().rfind(|(given, _)| *given == key) {
                let value = value.max(*range.start()).min(*range.end());
                design.set(key, value);
                profile.set(key, value);
            }
        }
        design.derive(&mut profile);
        Box::new(Self { profile, design })
    }

    fn docked_as(&self, lattice: Lattice) -> Box<dyn Vehicle> {
        let (mut profile, design) = (self.profile.clone(), self.design);
        if !D::LATTICE.is_empty() {
            design.fit(&lattice, &mut profile);
            profile.lattice = Some(lattice);
        }
        Self { profile, design }.with(&[])
    }
}
