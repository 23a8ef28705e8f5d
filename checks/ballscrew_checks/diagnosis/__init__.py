"""From the rules' doubts to faults: what went wrong, which correction can be offered, and how to say so."""
