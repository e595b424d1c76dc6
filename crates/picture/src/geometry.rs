//! Points, boxes and straight lines.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    pub(crate) fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn at_angle(angle: f64) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// To whole pixels, which a position in a text can say exactly.
    pub(crate) fn rounded(self) -> Self {
        Self::new(self.x.round(), self.y.round())
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Turned by the angle of a point that has length 1.
    pub(crate) fn turned(self, by: Self) -> Self {
        Self::new(self.x * by.x - self.y * by.y, self.x * by.y + self.y * by.x)
    }

    /// The origin, if there are none.
    pub(crate) fn mean(points: impl Iterator<Item = Self>) -> Self {
        let (sum, count) =
            points.fold((Self::default(), 0.0), |(sum, count), point| (sum + point, count + 1.0));
        sum * (1.0 / f64::max(count, 1.0))
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// Whether two lines cross. Those that only share an end do not.
#[inline]
pub(crate) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let (first, second) = (b - a, d - c);
    (first.cross(c - a) * first.cross(d - a) < -1e-6)
        & (second.cross(a - c) * second.cross(b - c) < -1e-6)
}

/// To the nearest point of a line.
pub(crate) fn distance(point: Point, [a, b]: [Point; 2]) -> f64 {
    let along = b - a;
    let part = ((point - a).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
    (point - a - along * part).length()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub(crate) centre: Point,
    /// Half its width and height.
    pub(crate) half: Point,
}

impl Rect {
    pub(crate) fn around(rects: impl Iterator<Item = Self>) -> Option<Self> {
        let join = |a: (Point, Point), b: (Point, Point)| {
            (
                Point::new(a.0.x.min(b.0.x), a.0.y.min(b.0.y)),
                Point::new(a.1.x.max(b.1.x), a.1.y.max(b.1.y)),
            )
        };
        let (low, high) = rects.map(|rect| (rect.low(), rect.centre + rect.half)).reduce(join)?;
        Some(Self { centre: (low + high) * 0.5, half: (high - low) * 0.5 })
    }

    /// Its top left corner.
    pub(crate) fn low(self) -> Point {
        self.centre - self.half
    }

    pub(crate) fn grown(self, by: f64) -> Self {
        Self { half: self.half + Point::new(by, by), ..self }
    }

    #[inline]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        let (apart, reach) = (self.centre - other.centre, self.half + other.half);
        (apart.x.abs() < reach.x) & (apart.y.abs() < reach.y)
    }

    #[inline]
    pub(crate) fn is_hit_by(self, [a, b]: [Point; 2]) -> bool {
        let (apart, along) = ((a + b) * 0.5 - self.centre, (b - a) * 0.5);
        let (wide, tall) = (along.x.abs(), along.y.abs());
        (apart.x.abs() < self.half.x + wide)
            & (apart.y.abs() < self.half.y + tall)
            & (along.cross(apart).abs() < self.half.x * tall + self.half.y * wide)
    }

    /// The step that takes an overlapping box straight away from this one. If they have one centre, it has this angle.
    pub(crate) fn escape(self, other: Self, angle: f64) -> Point {
        let apart = other.centre - self.centre;
        let way = if apart.length() < 1.0 { Point::at_angle(angle) } else { apart };
        way * (1.0 / Self { half: self.half + other.half, ..self }.grown(2.0).reach(way)) - apart
    }

    /// How many times its half a step from the centre is, by the larger side.
    pub(crate) fn reach(self, step: Point) -> f64 {
        (step.x.abs() / self.half.x).max(step.y.abs() / self.half.y)
    }
}
