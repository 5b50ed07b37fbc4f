"""The compiled inner loops.

Frames travel in *blocks* of 16, one for each lane of a vector:

- LLRs are float32 arrays of shape (blocks, N, 16), so a position of a block is one vector;
- words are uint32 arrays of shape (blocks, N), where bit l belongs to the frame in lane l.

Permuting positions is then a choice of rows, and one XOR serves 16 frames. Kernels trust their
arguments: the classes in the parent package check them.
"""
