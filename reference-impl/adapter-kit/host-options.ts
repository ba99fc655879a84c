/** The options that the engine reads itself for a dialect that has `hostStatus`, to list among its `connectArgs`. */
export const HOST_OPTIONS = {
  target_session_attrs: "The kind of host to use: any, read-write, read-only, primary, standby or prefer-standby.",
  load_balance_hosts: "random spreads connections over the hosts. The default, disable, keeps them on one.",
} as const;
