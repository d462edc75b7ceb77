static GLuint new_program(const char *fragment_shader)
{
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);

    glShaderSource(shader, 1, &fragment_shader, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    return program;
}
