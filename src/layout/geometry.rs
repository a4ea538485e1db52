//! Points and boxes, in whole pixels so that every machine gets the same ones.

/// A length or a coordinate. `x` grows to the right and `y` downwards.
pub(crate) type Px = i64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub x: Px,
    pub y: Px,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Size {
    pub width: Px,
    pub height: Px,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub left: Px,
    pub top: Px,
    pub width: Px,
    pub height: Px,
}

/// The size of a block, measured from its axis: the level line through its entry and its exit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// Even, so that both sides lie on whole pixels.
    pub width: Px,
    pub above: Px,
    pub below: Px,
}

impl Rect {
    pub fn around(centre: Point, size: Size) -> Rect {
        Extent::from(size).at(centre)
    }
}

impl Extent {
    /// The box of a block that has the middle of its axis at `middle`.
    pub fn at(self, middle: Point) -> Rect {
        Rect {
            left: middle.x - self.width / 2,
            top: middle.y - self.above,
            width: self.width,
            height: self.above + self.below,
        }
    }
}

impl From<Size> for Extent {
    fn from(size: Size) -> Extent {
        Extent { width: size.width, above: size.height / 2, below: size.height - size.height / 2 }
    }
}

/// The least even length that holds `length`.
pub(super) fn even(length: Px) -> Px {
    length + length % 2
}
