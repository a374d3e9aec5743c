"""The hidden fence and treasure, sensors, robot bodies and the in-process runners."""
