//! Takes out of a recording the habits of loggers and instruments that would bias a fit.

use missionc_geometry::Point;

use crate::recording::Sample;

/// Ticks for which a logger may repeat a compass's last reading.
const LONGEST_HOLD: usize = 10;
/// A fix is wild if it is so many metres from the middle of so many on either side.
const WILD: f64 = 8.0;
const NEIGHBOURS: usize = 5;
/// The heading is averaged over one more tick on either side for so many radians of noise, up to so many.
const NOISE_A_TICK: f64 = 0.008;
const WIDEST: usize = 8;

pub(crate) fn clean(samples: &mut Vec<Sample>) {
    drop_repeats(samples);
    drop_wild_fixes(samples);
    samples.truncate(
        samples
            .iter()
            .rposition(|sample| sample.compass.is_some())
            .map_or(0, |last| last + 1),
    );
    fill_in_headings(samples);
    smooth_headings(samples);
}

/// A slow instrument's reading that is written on every row is right only on the first.
fn drop_repeats(samples: &mut [Sample]) {
    let (mut position, mut compass) = (None, None);
    for (index, sample) in samples.iter_mut().enumerate() {
        sample
            .position
            .take_if(|now| position.replace(*now) == Some(*now));
        sample.compass.take_if(|now| {
            compass.is_some_and(|(last, at)| last == *now && index - at < LONGEST_HOLD)
        });
        compass = sample.compass.map(|now| (now, index)).or(compass);
    }
}

fn drop_wild_fixes(samples: &mut [Sample]) {
    let fixes: Vec<_> = samples
        .iter()
        .filter_map(|sample| sample.position)
        .collect();
    for (index, sample) in samples
        .iter_mut()
        .filter(|sample| sample.position.is_some())
        .enumerate()
    {
        let near =
            &fixes[index.saturating_sub(NEIGHBOURS)..fixes.len().min(index + NEIGHBOURS + 1)];
        let middle =
            Point::from([0, 1].map(|axis| median(near.iter().map(|fix| fix[axis]).collect())));
        sample.position.take_if(|fix| fix.distance(middle) > WILD);
    }
}

fn fill_in_headings(samples: &mut [Sample]) {
    let measured: Vec<_> = (0..samples.len())
        .filter(|&index| samples[index].compass.is_some())
        .collect();
    for pair in measured.windows(2) {
        let (from, steps) = (samples[pair[0]].heading, pair[1] - pair[0]);
        let turn = from.turn_to(samples[pair[1]].heading);
        (1..steps).for_each(|step| {
            samples[pair[0] + step].heading = from.turned(turn * step as f64 / steps as f64)
        });
    }
}

/// A model that is swung about by a noisy compass gains speed from nothing, which more drag would then hide.
fn smooth_headings(samples: &mut [Sample]) {
    let turns: Vec<_> = samples
        .windows(2)
        .map(|pair| pair[0].heading.turn_to(pair[1].heading))
        .collect();
    // For white noise the median of these is 1.65 standard deviations.
    let noise = median(
        turns
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .collect(),
    ) / 1.65;
    let (reach, raw) = (
        ((noise / NOISE_A_TICK) as usize).min(WIDEST),
        samples.iter().map(|it| it.heading).collect::<Vec<_>>(),
    );
    for (index, sample) in samples.iter_mut().enumerate() {
        let reach = reach.min(index).min(raw.len() - 1 - index);
        let offsets = raw[index - reach..=index + reach]
            .iter()
            .map(|&other| sample.heading.turn_to(other));
        sample.heading = sample
            .heading
            .turned(offsets.sum::<f64>() / (2 * reach + 1) as f64);
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or_default()
}
