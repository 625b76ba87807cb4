"""Worked solutions as blocks: tableaus, the reason for each step, and the certificate."""
