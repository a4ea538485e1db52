mod command;
mod properties;
mod style;
