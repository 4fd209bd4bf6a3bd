"""This package proves statements for every number of groups, by the theorem "Two gaps decide".

The theorem reduces a bound on GU − GL to one condition for each group, on the weights of the two
gaps beside the group's mean. A proof trusts the modules ``formula``, ``linear``, ``places`` and
``checker``, and no search.
"""
