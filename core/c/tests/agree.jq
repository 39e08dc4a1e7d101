# The fields of C's $answer that differ from the host's JSON. The host has double precision, and C
# single, so they must agree to 0.1%, as the Rust firmware must. A snapshot gives the host no running
# unit, so only the plan is compared then.

def is_close($other):
  if type == "number" and ($other | type) == "number"
  then (. - $other | fabs) <= 1e-3 * fabs
  else . == $other
  end;

def plan:
  {failures, shape_mean, wear_out_probability, replace_at_age, cost_rate, max_age}
  + ({extensions, downtime_rate, value, run_to_failure_cost_rate, saving, failure_before_replacement}
     | map_values(. // 0))
  + {periods: (.periods // 1)}
  + {at_max_periods: (if any(.warnings[]; .code == "max-periods") then 1 else 0 end)}
  + if .period_length then {period_length} else {} end;

def unit:
  {action, age, due_age, time_left, expected_failures, failure_probability};

plan + (if .horizon then .units[0] | unit else {} end)
| to_entries[]
| select(.key as $key | .value | is_close($answer[$key]) | not)
| "\(.key) is \($answer[.key]), not \(.value);"
