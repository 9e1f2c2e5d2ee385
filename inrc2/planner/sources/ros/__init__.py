"""The .ros files of Tim Curtois's collection of instances from real hospitals."""
