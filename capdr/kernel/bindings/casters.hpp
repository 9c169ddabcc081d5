// Literals cross into Python as integers, and circuits as witness.Circuit's fields.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include <functional>

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"

namespace nanobind::detail {

template <>
struct type_caster<capdr::Lit> {
  NB_TYPE_CASTER(capdr::Lit, const_name("int"))

  template <typename Flags>
  bool from_python(handle source, Flags flags, cleanup_list* cleanup) noexcept {
    make_caster<uint32_t> code;
    if (!code.from_python(source, flags, cleanup)) return false;
    value.code = code.value;
    return true;
  }

  static handle from_cpp(capdr::Lit lit, rv_policy, cleanup_list*) noexcept {
    return PyLong_FromUnsignedLong(lit.code);
  }
};

}  // namespace nanobind::detail

namespace capdr {

inline constexpr std::pair<const char*, Lits Aig::*> kAigFields[] = {
    {"nexts", &Aig::nexts},   {"resets", &Aig::resets}, {"lefts", &Aig::lefts},
    {"rights", &Aig::rights}, {"bads", &Aig::bads},     {"constraints", &Aig::constraints}};

inline Charge as_function(nanobind::callable charge) {
  return [charge](uint64_t work) { charge(work); };
}

inline Aig to_aig(nanobind::handle circuit) {
  Aig aig;
  aig.input_count = nanobind::cast<uint32_t>(circuit.attr("input_count"));
  for (const auto& [name, field] : kAigFields)
    aig.*field = nanobind::cast<Lits>(circuit.attr(name));
  return aig;
}

inline nanobind::object to_array(const Lits& lits) {
  const nanobind::bytes raw(lits.data(), lits.size() * sizeof(Lit));
  return nanobind::module_::import_("array").attr("array")("I", raw);
}

inline nanobind::object to_circuit(const Aig& aig) {
  nanobind::dict fields;
  fields["input_count"] = aig.input_count;
  for (const auto& [name, field] : kAigFields) fields[name] = to_array(aig.*field);
  return nanobind::module_::import_("witness").attr("Circuit")(**fields);
}

}  // namespace capdr
