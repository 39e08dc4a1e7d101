//! The serialised form of settings, and through them of priors and policies.
//!
//! It is a map, so later versions can add keys and still read it. A human-readable format gets
//! names and words. A compact one gets each key's position as a `u8` and each value as a number.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Settings, Value};
use crate::error::{Error, Fault};
use crate::input::{Key, Policy, Prior, Weibull};
use crate::numeric::Real;

impl<F: Real + Serialize> Serialize for Settings<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let readable = serializer.is_human_readable();
        let mut map = serializer.serialize_map(Some(self.len()))?;
        for (key, value) in self.iter() {
            match value {
                _ if !readable => {
                    map.serialize_entry(&(key as u8), &self.code(key).unwrap_or(F::ZERO))
                }
                Value::Number(number) => map.serialize_entry(key.name(), &number),
                Value::Flag(flag) => map.serialize_entry(key.name(), &flag),
                Value::Word(word) => map.serialize_entry(key.name(), word),
            }?;
        }
        map.end()
    }
}

impl<'de, F: Real + Deserialize<'de>> Deserialize<'de> for Settings<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_map(MapVisitor::<F, true>(PhantomData))
        } else {
            deserializer.deserialize_map(MapVisitor::<F, false>(PhantomData))
        }
    }
}

struct MapVisitor<F, const READABLE: bool>(PhantomData<F>);

impl<'de, F: Real + Deserialize<'de>, const READABLE: bool> Visitor<'de>
    for MapVisitor<F, READABLE>
{
    type Value = Settings<F>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of settings")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Settings<F>, A::Error> {
        let mut settings = Settings::new();
        // No key may come twice, which bounds the loop.
        loop {
            let key = if READABLE {
                map.next_key::<heapless::String<64>>()?
                    .map(|name| Key::from_name(&name))
            } else {
                map.next_key::<u8>()?
                    .map(|position| Key::ALL.get(usize::from(position)).copied())
            };
            let key = match key {
                None => return Ok(settings),
                Some(None) => return Err(de::Error::custom("unknown setting")),
                Some(Some(key)) if settings.has(key) => {
                    return Err(de::Error::duplicate_field(key.name()));
                }
                Some(Some(key)) => key,
            };
            if READABLE {
                map.next_value_seed(ValueSeed(&mut settings, key))?;
            } else {
                settings
                    .set_code(key, map.next_value()?)
                    .map_err(de::Error::custom)?;
            }
        }
    }
}

/// Sets one key from a number, a flag or a word.
struct ValueSeed<'a, F>(&'a mut Settings<F>, Key);

impl<F: Real> ValueSeed<'_, F> {
    fn set<E: de::Error>(self, value: Value<'_, F>) -> Result<(), E> {
        self.0.set(self.1, value).map_err(E::custom)
    }
}

impl<'de, F: Real> de::DeserializeSeed<'de> for ValueSeed<'_, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<F: Real> Visitor<'_> for ValueSeed<'_, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.1.domain(), f)
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<(), E> {
        self.set(Value::Flag(flag))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<(), E> {
        self.set(Value::Number(F::of(number)))
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<(), E> {
        self.set(Value::Word(word))
    }
}

impl<F: Real> Settings<F> {
    /// These settings, if all of them are in the `prior` section, or if none is.
    fn only(self, prior: bool) -> Result<Self, Error> {
        let stray = self.iter().find(|(key, _)| key.is_in("prior") != prior);
        stray.map_or(Ok(self), |(key, _)| {
            Err(Error::Setting(key, Fault::WrongKind))
        })
    }
}

impl<F: Real + Serialize> Serialize for Prior<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Settings::of_parts(Some(self), None).serialize(serializer)
    }
}

impl<'de, F: Real + Deserialize<'de>> Deserialize<'de> for Prior<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let settings = Settings::deserialize(deserializer)?.only(true);
        settings
            .and_then(|settings| settings.prior())
            .map_err(de::Error::custom)
    }
}

impl<F: Real + Serialize> Serialize for Policy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Settings::of_parts(None, Some(self)).serialize(serializer)
    }
}

impl<'de, F: Real + Deserialize<'de>> Deserialize<'de> for Policy<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let settings = Settings::deserialize(deserializer)?.only(false);
        settings
            .and_then(|settings| settings.policy())
            .map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Weibull", deny_unknown_fields)]
struct Process<F> {
    scale: F,
    shape: F,
}

impl<F: Real + Serialize> Serialize for Weibull<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Process {
            scale: self.scale(),
            shape: self.shape(),
        }
        .serialize(serializer)
    }
}

impl<'de, F: Real + Deserialize<'de>> Deserialize<'de> for Weibull<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Process { scale, shape } = Process::deserialize(deserializer)?;
        Self::new(scale, shape).map_err(de::Error::custom)
    }
}
